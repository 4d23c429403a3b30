import { Bitext, bitextOf } from '../extract/bitext.js';
import { type Bead, beadAt, keyOf, overlaps } from '../extract/sentences/bead.js';
import type { Model, Side } from '../model/model.js';
import type { Span } from '../records/document.js';
import type { Alignment, Label } from '../records/labels.js';
import type { LanguagePair, TextPair } from '../records/pairs.js';
import type { Lesson } from './lessons.js';

const isOurs = (label: Label, { source, target }: LanguagePair): boolean => {
  const sides = label.type === 'alignment' ? label : label.pair;
  return (sides.source.lang ?? source) === source && (sides.target.lang ?? target) === target;
};

/** The labels that are for this language pair, in this direction. */
export function labelsFor(labels: readonly Label[], languages: LanguagePair): Label[] {
  return labels.filter((label) => isOurs(label, languages));
}

/** The texts that were labelled parallel: more seed. */
export function parallelTexts(label: Label): TextPair[] {
  if (label.type === 'judgement')
    return label.verdict === 'parallel' ? [[label.pair.source.text, label.pair.target.text]] : [];
  return label.links.flatMap(({ source, target, verdict = 'parallel' }): TextPair[] =>
    source && target && verdict === 'parallel'
      ? [[label.source.text.slice(source.start, source.end), label.target.text.slice(target.start, target.end)]]
      : [],
  );
}

/** The sentences whose middle lies in a stretch of the document's text. */
function sentencesIn({ texts, sizes }: Bitext, side: Side, span: Span | null): Span | undefined {
  const { sentences, starts, ends, bodyStart } = texts[side];
  const inside: number[] = [];
  for (let n = 0; span && n < sizes[side]; n++) {
    const middle = (starts[sentences[n]] + ends[sentences[n + 1] - 1]) / 2 - bodyStart;
    if (middle >= span.start && middle < span.end) inside.push(n);
  }
  return inside.length > 0 ? { start: inside[0], end: inside.at(-1)! + 1 } : undefined;
}

/** As in Smith (2013, 6.2.5), a sentence that is linked or marked as alone rules out every other bead that holds it. */
function alignmentLesson(model: Model, { source, target, links, complete }: Alignment): Lesson {
  const bitext = new Bitext(model, { source, target, score: 1, via: 'link', signals: {} });
  const beads: Bead[] = [];
  const rejected = new Set<string>();
  const settled: Partial<Bead>[] = [];
  for (const link of links) {
    const runs = { source: sentencesIn(bitext, 0, link.source), target: sentencesIn(bitext, 1, link.target) };
    const bead = runs.source && runs.target ? (runs as Bead) : undefined;
    if (bead && (link.verdict ?? 'parallel') !== 'parallel') rejected.add(keyOf(bead));
    else settled.push(runs);
    if (bead && !rejected.has(keyOf(bead))) beads.push(bead);
  }
  const isSettled = (bead: Bead): boolean =>
    settled.some(
      (runs) =>
        (runs.source && overlaps(runs.source, bead.source)) || (runs.target && overlaps(runs.target, bead.target)),
    );
  return { bitext, beads, isJudged: (bead) => complete || rejected.has(keyOf(bead)) || isSettled(bead) };
}

export function labelledLessons(model: Model, labels: readonly Label[]): Lesson[] {
  const lessons = labels.flatMap((label): Lesson[] => {
    if (label.type === 'alignment') return [alignmentLesson(model, label)];
    if (label.pair.kind === 'fragment') return [];
    const bitext = bitextOf(model, [label.pair.source.text, label.pair.target.text]);
    return [{ bitext, beads: label.verdict === 'parallel' ? [beadAt(0, 0)] : [], isJudged: () => true }];
  });
  return lessons.filter(({ bitext }) => !bitext.sizes.includes(0));
}
