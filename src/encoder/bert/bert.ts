import { join } from 'node:path';
import runtime, { type InferenceSession } from 'onnxruntime-node';
import { type BertConfig, readConfig } from './config.js';
import { GRAPH_INPUT, graphOf } from './graph.js';
import { Safetensors } from './safetensors.js';

/** A BERT on the CPU. A run holds the thread that calls it. */
export class Bert {
  /** Each position's embedding, with that of the first segment added. */
  private readonly places: Float32Array;

  private constructor(
    readonly config: BertConfig,
    private readonly weights: Safetensors,
    private readonly session: InferenceSession,
  ) {
    const segment = weights.rows('embeddings.token_type_embeddings.weight', 0, 1);
    const positions = weights.read('embeddings.position_embeddings.weight');
    this.places = positions.map((value, at) => value + segment[at % config.width]);
  }

  static async open(folder: string, threads: number): Promise<Bert> {
    const config = readConfig(folder);
    const weights = new Safetensors(join(folder, 'model.safetensors'));
    const session = await runtime.InferenceSession.create(graphOf(config, weights), {
      intraOpNumThreads: threads,
      // Threads that spin while they wait would take the cores from mining.
      extra: { session: { intra_op: { allow_spinning: '0' } } },
    });
    return new Bert(config, weights, session);
  }

  /** A vector for each id. Each text runs alone, so its vectors cannot depend on the texts that come with it. */
  async vectorsOf(ids: readonly number[]): Promise<Float32Array[]> {
    const { width } = this.config;
    const sums = this.places.slice(0, ids.length * width);
    for (const [place, id] of ids.entries()) {
      const row = this.weights.rows('embeddings.word_embeddings.weight', id, 1);
      for (let at = 0; at < width; at++) sums[place * width + at] += row[at];
    }
    const outputs = await this.session.run({ [GRAPH_INPUT]: new runtime.Tensor(sums, [1, ids.length, width]) });
    const values = Object.values(outputs)[0].data as Float32Array;
    return ids.map((_, place) => values.subarray(place * width, (place + 1) * width));
  }
}
