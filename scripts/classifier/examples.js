import { createCleaner } from '../../dist/clean/cleaner.js';
import { defaultCleanSettings } from '../../dist/clean/settings.js';
import { faultOf } from '../../dist/extract/agreement/faults.js';
import { Bitext, bitextOf } from '../../dist/extract/bitext.js';
import { evidenceOf } from '../../dist/extract/classifier/evidence.js';
import { linkRegion } from '../../dist/extract/classifier/links.js';
import { findPairs } from '../../dist/extract/extract.js';
import { Unmined } from '../../dist/extract/fragments/fragment.js';
import { minedPairOf } from '../../dist/extract/mined-pair.js';
import { defaultExtractSettings } from '../../dist/extract/settings.js';
import { LONGEST_ALIGNED } from '../../dist/model/align/align-words.js';
import { noCount } from '../../dist/records/tally.js';

/**
 * In nats. Where both had labelled a pair, the further labels called it parallel more often than the sets' own did, which
 * are the measure.
 */
const LENIENCY = 0.4;
const CORE_WEIGHT = 0.5;

/**
 * A bad pair costs more than a missed one, so it counts this many times, and the scores err low. Streams stray from what the
 * fit predicts by half a nat or so across scripts, and they do with a self-taught lexicon.
 */
const COST = {
  sentence: { inOneScript: 2.1, acrossScripts: 3, selfTaught: 1.15 },
  fragment: { inOneScript: 1.05, acrossScripts: 2.5, selfTaught: 1.8 },
};

function costOf({ sharesScript, isSelfTaught }, kind, { isParallel }) {
  const { inOneScript, acrossScripts, selfTaught } = COST[kind];
  return isParallel ? 1 : (sharesScript ? inOneScript : acrossScripts) * (isSelfTaught ? selfTaught : 1);
}

const cleaner = await createCleaner(defaultCleanSettings);
const labelOf = ({ isParallel, isFurther }) => ({ label: isParallel, offset: isFurther ? LENIENCY : 0 });
const fits = (spans) => spans.every(({ start, end }) => start >= 0 && end > start && end - start <= LONGEST_ALIGNED);

/** The features of two stretches; none if a rule would drop them anyway. */
function evidenceAt(bitext, words, spans) {
  if (!fits(spans)) return undefined;
  const linked = linkRegion(bitext, words, spans);
  return faultOf({ linked, spans }) ? undefined : evidenceOf(linked, spans);
}

/** A seed's bare pairs, whole and damaged, with their own evidence. */
export function seedExamples({ set, language, model, weight, pairs }) {
  return pairs.flatMap(({ texts, label }) => {
    const bitext = bitextOf(model, texts);
    const spans = bitext.texts.map(({ tokens }) => ({ start: 0, end: tokens.length }));
    const features = evidenceAt(bitext, new Unmined(bitext).words, spans);
    return features ? [{ set, language, group: `${set} ${language}`, features, label, weight }] : [];
  });
}

function spanOf({ text, starts, ends }, wanted) {
  const at = text.indexOf(wanted);
  const [start, end] = [
    starts.findIndex((place) => place >= at),
    ends.findLastIndex((place) => place <= at + wanted.length) + 1,
  ];
  // Text that the site repeats has no tokens.
  return at >= 0 && starts[start] < at + 3 && ends[end - 1] > at + wanted.length - 3
    ? { start, end }
    : { start: -1, end };
}

/** Every labelled pair and core of a stream, once, with its own evidence. */
export function labelledExamples({ set, language, model, weight, verdicts, documentPairs }) {
  const done = new Set();
  return documentPairs.flatMap((documentPair) => {
    const labelled = verdicts.within(documentPair).filter((pair) => done.size < done.add(pair).size);
    if (labelled.length === 0) return [];
    const bitext = new Bitext(model, documentPair);
    const { words } = new Unmined(bitext);
    const example = (kind, texts, verdict, share) => {
      const spans = texts.map((text, side) => spanOf(bitext.texts[side], text));
      const features = evidenceAt(bitext, words, spans);
      const group = `${set} ${language} ${kind}`;
      return features
        ? [
            {
              set,
              language,
              kind,
              group,
              features,
              ...labelOf(verdict),
              weight: weight * share * costOf(model, kind, verdict),
            },
          ]
        : [];
    };
    return labelled.flatMap((pair) => [
      ...example(pair.kind, [pair.source, pair.target], pair, 1),
      ...(pair.core ? example('fragment', pair.core, { isParallel: true }, CORE_WEIGHT) : []),
    ]);
  });
}

/** A made-up article's pair is true if it is one of its beads, give or take a mark at an edge. */
function verdictByBeads(bitext, beads, { kind, source, target }) {
  const isNear = (a, b) => Math.abs(a.start - b.start) + Math.abs(a.end - b.end) <= 1;
  const isIt = (bead) =>
    isNear(bitext.tokensOf(0, bead.source), source) && isNear(bitext.tokensOf(1, bead.target), target);
  return kind === 'sentence' ? { isParallel: beads.some(isIt) } : undefined;
}

/**
 * What the miner offers in a stream, with these weights: a list for each document pair. Each candidate has its place in
 * its documents as features and, where the labels tell and it is no repeat, its label.
 */
export function offeredExamples({ set, language, weight, verdicts, beads, documentPairs, ...stream }, data, otherCuts) {
  const model = stream.model.with({ data });
  const seen = new Set();
  return documentPairs.map((documentPair, n) => {
    const bitext = new Bitext(model, documentPair);
    const nearby = verdicts?.within(documentPair);
    const { sentences, fragments } = findPairs(bitext, defaultExtractSettings, noCount, otherCuts);
    return [...sentences, ...fragments].flatMap((finding) => {
      const pair = minedPairOf(bitext, { ...finding, links: [] });
      const texts = [pair.source.text, pair.target.text];
      if (cleaner.verdict(...texts, model.languages)) return [];
      const verdict = beads ? verdictByBeads(bitext, beads[n], finding) : verdicts.of(texts, nearby);
      const label = verdict && seen.size < seen.add(pair.id).size ? labelOf(verdict) : {};
      const group = `${set} ${language}`;
      const cost = beads || !verdict ? 1 : costOf(model, pair.kind, verdict);
      return {
        set,
        language,
        group,
        weight: weight * cost,
        cost,
        kind: pair.kind,
        pair,
        features: finding.context,
        ...label,
      };
    });
  });
}
