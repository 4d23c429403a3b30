import { Bitext } from '../../dist/extract/bitext.js';
import { findPairs } from '../../dist/extract/extract.js';
import { Unmined } from '../../dist/extract/fragments/fragment.js';
import { Company } from '../../dist/extract/classifier/context.js';
import { evidenceOf } from '../../dist/extract/classifier/evidence.js';
import { fragmentFeatures } from '../../dist/extract/classifier/fragment-features.js';
import { faultOf } from '../../dist/extract/agreement/faults.js';
import { weighSpans } from '../../dist/extract/classifier/judge.js';
import { linkRegion } from '../../dist/extract/classifier/links.js';
import { groupsOf, inRuns } from '../../dist/extract/classifier/stream-rate.js';
import { minedPairOf } from '../../dist/extract/mined-pair.js';
import { bitextOf } from '../../dist/extract/score-texts.js';
import { defaultExtractSettings } from '../../dist/extract/settings.js';
import { LONGEST_ALIGNED } from '../../dist/model/align/align-words.js';
import { textsOf } from './streams.js';

const fits = (spans) => spans.every(({ start, end }) => start >= 0 && end > start && end - start <= LONGEST_ALIGNED);

/** The features of two stretches; none if a rule would drop them anyway. */
function evidenceAt(bitext, words, spans) {
  if (!fits(spans)) return undefined;
  const linked = linkRegion(bitext, words, spans);
  return faultOf({ linked, spans }) ? undefined : evidenceOf(linked, spans);
}

export function seedExample(model, { texts, label }) {
  const bitext = bitextOf(model, texts);
  const spans = bitext.texts.map(({ tokens }) => ({ start: 0, end: tokens.length }));
  const features = evidenceAt(bitext, new Unmined(bitext).words, spans);
  return features ? [{ features, label }] : [];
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
export function labelledExamples({ set, model, weight, verdicts, documentPairs }) {
  const done = new Set();
  return documentPairs.flatMap((documentPair) => {
    const labelled = verdicts.within(textsOf(documentPair)).filter((pair) => done.size < done.add(pair).size);
    if (labelled.length === 0) return [];
    const bitext = new Bitext(model, documentPair);
    const { words } = new Unmined(bitext);
    const example = (texts, label, share) => {
      const features = evidenceAt(
        bitext,
        words,
        texts.map((text, side) => spanOf(bitext.texts[side], text)),
      );
      return features ? [{ set, features, label, weight: weight * share }] : [];
    };
    return labelled.flatMap(({ source, target, verdict, core }) => [
      ...example([source, target], verdict === 'parallel', 1),
      ...(core ? example(core, true, 0.5) : []),
    ]);
  });
}

/** The labelled fragments that other miners offered, which show the faults that ours avoids by its own choice. */
function pooledFragments(bitext, nearby, company) {
  const { words } = new Unmined(bitext);
  return nearby
    .filter(({ kind }) => kind === 'fragment')
    .flatMap(({ source, target, verdict, share }) => {
      const spans = [source, target].map((text, side) => spanOf(bitext.texts[side], text));
      if (!evidenceAt(bitext, words, spans)) return [];
      const region = spans.map(({ start, end }, side) => ({
        start: words[side].sentenceAround(start).start,
        end: words[side].sentenceAround(end - 1).end,
      }));
      if (!fits(region)) return [];
      const pair = weighSpans(linkRegion(bitext, words, region), spans);
      const features = { ...company.around(pair, -1), ...fragmentFeatures(pair) };
      return { kind: 'fragment', texts: [source, target], features, label: verdict === 'parallel', share };
    });
}

/**
 * What the miner offers in a stream, with its surroundings and, where the labels tell, its label. A repeat shares its
 * weight. `group` and `isInRun` are as the estimate of a stream's rate sees it.
 */
export function offeredExamples({ set, weight, verdicts, documentPairs }, model) {
  const examples = documentPairs.flatMap((documentPair) => {
    const bitext = new Bitext(model, documentPair);
    if (bitext.sizes.includes(0)) return [];
    const nearby = verdicts.within(textsOf(documentPair));
    const { sentences, fragments } = findPairs(bitext, defaultExtractSettings, () => {});
    const findings = [...sentences, ...fragments];
    const pairs = findings.map((finding) => minedPairOf(bitext, { ...finding, links: [] }));
    const [groups, runs] = [groupsOf(pairs), inRuns(pairs)];
    const offered = pairs.map((pair, n) => {
      const texts = [pair.source.text, pair.target.text];
      const label = verdicts.of(texts, nearby);
      return {
        kind: pair.kind,
        texts,
        features: findings[n].context,
        label,
        group: groups[n],
        isInRun: runs.includes(pair),
      };
    });
    return [...offered, ...pooledFragments(bitext, nearby, new Company(sentences))];
  });
  const repeats = new Map();
  for (const { texts } of examples) repeats.set(String(texts), (repeats.get(String(texts)) ?? 0) + 1);
  const shares = new Map(examples.flatMap(({ texts, share }) => (share ? [[String(texts), share]] : [])));
  const weightOf = (key) => (weight * (shares.get(key) ?? 1)) / repeats.get(key);
  return examples.map((example) => ({ ...example, set, weight: weightOf(String(example.texts)) }));
}
