/** Weights that share a scale. One scale for a whole matrix would let its few large weights flatten the rest. */
export const BLOCK = 128;
/** The byte that stands for 0. */
const ZERO = 128;

export interface Quantized {
  /** In each row; the last is filled up with zeros. */
  blocks: number;
  bytes: Uint8Array;
  scales: Float32Array;
}

/** A matrix in 8 bits, as ONNX Runtime's MatMulNBits takes it. */
export function quantize(matrix: Float32Array, rows: number, columns: number): Quantized {
  const blocks = Math.ceil(columns / BLOCK);
  const bytes = new Uint8Array(rows * blocks * BLOCK).fill(ZERO);
  const scales = new Float32Array(rows * blocks);
  for (let block = 0; block < scales.length; block++) {
    const column = (block % blocks) * BLOCK;
    const from = Math.floor(block / blocks) * columns + column;
    const length = Math.min(BLOCK, columns - column);
    let largest = 0;
    for (let at = 0; at < length; at++) largest = Math.max(largest, Math.abs(matrix[from + at]));
    scales[block] = largest / 127 || 1;
    const steps = 1 / scales[block];
    // Storing a byte drops the fraction, so the added half rounds.
    for (let at = 0; at < length; at++) bytes[block * BLOCK + at] = matrix[from + at] * steps + ZERO + 0.5;
  }
  return { blocks, bytes, scales };
}
