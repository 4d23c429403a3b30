import type { AlignedDocuments } from '../../extract/parallel/align-documents.js';
import type { Both } from '../../model/model.js';
import type { Document } from '../../records/document.js';
import type { LanguagePair } from '../../records/pairs.js';
import { named } from '../../text/language-tag.js';
import { formatCounts } from './count-table.js';
import { warn } from './language-warnings.js';

/** Two texts of which a smaller share is linked, on both sides, are hardly a translation. */
const LEAST_LINKED = 0.5;

/** What `align` did, for standard error. */
export class AlignSummary {
  documents = 0;
  skipped = 0;
  private readonly shapes = { '1:1': 0, '1:n': 0, 'm:1': 0, 'm:n': 0 };
  private readonly unaligned = [0, 0];

  add([source, target]: Both<Document>, { pairs, unaligned }: AlignedDocuments): void {
    this.documents++;
    const linked = [0, 0];
    for (const pair of pairs) {
      const [sources, targets] = [pair.source.sentences.length, pair.target.sentences.length];
      this.shapes[`${sources > 1 ? 'm' : 1}:${targets > 1 ? 'n' : 1}`]++;
      linked[0] += sources;
      linked[1] += targets;
    }
    unaligned.forEach(({ length }, side) => (this.unaligned[side] += length));
    if (linked.every((count, side) => count < LEAST_LINKED * (count + unaligned[side].length)))
      warn(
        `most of ${source.id} and ${target.id} has no counterpart. Do they translate each other, in the same order?`,
      );
  }

  format({ source, target }: LanguagePair): string {
    const shapes = Object.entries(this.shapes);
    const rows: [number, string][] = [
      ...(this.skipped > 0 ? [[this.skipped, 'skipped, as named above'] as [number, string]] : []),
      [this.documents, 'document pairs'],
      [shapes.reduce((sum, [, count]) => sum + count, 0), 'links'],
      ...shapes.map(([shape, count]): [number, string] => [count, `  ${shape}`]),
      ...[source, target].map((lang, side): [number, string] => [this.unaligned[side], `unaligned in ${named(lang)}`]),
    ];
    return formatCounts(rows);
  }
}
