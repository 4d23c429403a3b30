import type { Model, Side } from '../../model/model.js';
import type { Document } from '../../records/document.js';
import { ContentIndex, type Indexed } from '../content-index.js';
import type { PairSettings } from '../settings.js';
import { vectorsOfDocument } from '../vectors.js';

/** The pages that are each other's best match by content, source first. The index lives only for this call. */
export function matchByContent<Page extends { document: Document; side: Side }>(
  pages: readonly Page[],
  model: Model,
  settings: PairSettings,
): { source: Page; target: Page; score: number; signals: Record<string, number> }[] {
  if (pages.every(({ side }) => side === pages[0].side)) return [];
  const index = new ContentIndex<Indexed & { sequence: number }>(settings);
  const entries = pages.map(({ document, side }, sequence) => ({
    slot: -1,
    vectors: vectorsOfDocument(model, side, document, settings.translations),
    side,
    timeMs: NaN,
    sequence,
  }));
  for (const entry of entries) index.store(entry);
  return entries.flatMap((entry) => {
    const [best, sourceRival] = entry.side === 0 ? index.rank(entry) : [];
    if (!best || best.score < settings.minScore) return [];
    const [back, targetRival] = index.rank(best.held);
    if (back?.held !== entry) return [];
    const signals = { sourceRival: sourceRival?.score ?? 0, targetRival: targetRival?.score ?? 0 };
    return { source: pages[entry.sequence], target: pages[best.held.sequence], score: best.score, signals };
  });
}
