import proto, { type onnx } from 'onnx-proto';
import type { BertConfig } from './config.js';
import { BLOCK, quantize } from './quantize.js';
import type { Safetensors } from './safetensors.js';

const { AttributeProto, ModelProto, TensorProto } = proto.onnx;
const { FLOAT, UINT8 } = TensorProto.DataType;
/** ONNX Runtime's own operators, which fuse several of the standard's. */
const FUSED = 'com.microsoft';
/** Has MatMulNBits multiply in 8 bits too. */
const ACCURACY_LEVEL = 4;

export const GRAPH_INPUT = 'embeddings';

const whole = (values: Record<string, number>): onnx.IAttributeProto[] =>
  Object.entries(values).map(([name, i]) => ({ name, i, type: AttributeProto.AttributeType.INT }));

/** A BERT's layers as an ONNX model, from one text's summed embeddings to the vectors of its word pieces. */
export function graphOf({ width, heads, layers, epsilon }: BertConfig, weights: Safetensors): Uint8Array {
  const nodes: onnx.INodeProto[] = [];
  const constants: onnx.ITensorProto[] = [];
  const constant = (values: Float32Array | Uint8Array, dims = [values.length]): string => {
    const name = `constant${constants.length}`;
    const dataType = values instanceof Float32Array ? FLOAT : UINT8;
    constants.push({ name, dims, dataType, rawData: new Uint8Array(values.buffer) });
    return name;
  };
  const node = (opType: string, input: string[], attribute: onnx.IAttributeProto[] = [], domain = FUSED): string => {
    const name = `value${nodes.length}`;
    nodes.push({ opType, domain, input, attribute, output: [name] });
    return name;
  };
  const dense = (input: string, name: string): string => {
    const [N, K] = weights.shapeOf(`${name}.weight`);
    const { blocks, bytes, scales } = quantize(weights.read(`${name}.weight`), N, K);
    const matrix = [constant(bytes, [N, blocks, BLOCK]), constant(scales, [N, blocks])];
    const settings = whole({ K, N, bits: 8, block_size: BLOCK, accuracy_level: ACCURACY_LEVEL });
    return node('MatMulNBits', [input, ...matrix, '', '', constant(weights.read(`${name}.bias`))], settings);
  };
  const norm = (input: string, name: string): string => {
    const parts = ['weight', 'bias'].map((part) => constant(weights.read(`${name}.LayerNorm.${part}`)));
    const settings = [{ name: 'epsilon', f: epsilon, type: AttributeProto.AttributeType.FLOAT }];
    return node('LayerNormalization', [input, ...parts], settings, '');
  };
  const addAndNorm = (input: string, residual: string, name: string): string =>
    norm(node('Add', [dense(input, `${name}.dense`), residual], [], ''), name);

  let hidden = norm(GRAPH_INPUT, 'embeddings');
  for (let index = 0; index < layers; index++) {
    const layer = `encoder.layer.${index}`;
    const roles = ['query', 'key', 'value'].map((role) => dense(hidden, `${layer}.attention.self.${role}`));
    const attended = node('MultiHeadAttention', roles, whole({ num_heads: heads }));
    hidden = addAndNorm(attended, hidden, `${layer}.attention.output`);
    hidden = addAndNorm(node('Gelu', [dense(hidden, `${layer}.intermediate.dense`)]), hidden, `${layer}.output`);
  }
  const shape = { dim: [{ dimValue: 1 }, { dimParam: 'pieces' }, { dimValue: width }] };
  const [input, output] = [GRAPH_INPUT, hidden].map((name) => [
    { name, type: { tensorType: { elemType: FLOAT, shape } } },
  ]);
  return ModelProto.encode({
    irVersion: 8,
    opsetImport: [{ version: 17 }, { domain: FUSED, version: 1 }],
    graph: { name: 'bert', node: nodes, initializer: constants, input, output },
  }).finish();
}
