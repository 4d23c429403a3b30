import { setImmediate } from 'node:timers/promises';
import { Deduplicator } from '../clean/duplicates.js';
import type { Model } from '../model/model.js';
import { Pairer } from '../pair/pairer.js';
import type { InputDocument } from '../records/document.js';
import type { DocumentPair, MinedPair } from '../records/pairs.js';
import { ExtractPool } from './extraction/pool.js';
import { dedup } from './operators/dedup.js';
import { extract } from './operators/extract.js';
import { pair } from './operators/pair.js';
import { prepare } from './operators/prepare.js';
import { through } from './operators/through.js';
import { Outlet } from './outlet.js';
import { withDefaults, type MiningOptions } from './settings.js';

export interface MineDocumentsOptions extends MiningOptions {
  model: Model;
  /** How many threads mine, this one included; 1 by default. The pairs and their order do not depend on it. */
  workers?: number;
  /** Each is awaited, so a slow writer slows the reader. */
  onPairs(pairs: MinedPair[]): void | Promise<void>;
  onDocumentPairs?(pairs: DocumentPair[]): void | Promise<void>;
}

interface Extracted {
  documentPair: DocumentPair;
  pairs: MinedPair[];
}

/** The files runner: pulls documents through the four stages, with its place kept in memory. */
export async function mineDocuments(
  inputs: AsyncIterable<InputDocument> | Iterable<InputDocument>,
  options: MineDocumentsOptions,
): Promise<void> {
  const { model, count, report, workers = 1 } = options;
  const settings = withDefaults(options.settings);
  const pool = new ExtractPool(settings, { threads: workers - 1, callerHelps: true });
  const stage = { model, count, report, pool, languages: [model.languages.source, model.languages.target] };
  const pairer = new Pairer(model, settings.pair, { count });
  const deduplicator = new Deduplicator(settings.clean, { count });

  const keep = async (lists: MinedPair[][], flush = false): Promise<void> => {
    const pairs = await through(lists, dedup({ count, resume: deduplicator, flush }));
    if (pairs.length > 0) await options.onPairs(pairs);
  };
  const outlet = new Outlet<Extracted>(8 * pool.capacity + 64, async (results) => {
    await options.onDocumentPairs?.(results.map(({ documentPair }) => documentPair));
    await keep(results.map(({ pairs }) => pairs));
  });
  const mineEach = async (documentPairs: DocumentPair[]): Promise<void> => {
    for (const documentPair of documentPairs) {
      // Lets the workers' answers and finished writes in.
      await setImmediate();
      await outlet.add(through([documentPair], extract(stage)).then(([pairs]) => ({ documentPair, pairs })));
    }
  };

  try {
    for await (const input of inputs) {
      const documents = await through([input], prepare(stage));
      await mineEach(await through(documents, pair({ ...stage, resume: pairer })));
    }
    await mineEach(pairer.flush());
    await outlet.end();
    await keep([], true);
  } finally {
    await pool.close();
  }
}
