// The weights by which an encoder's evidence joins the classifier's.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { LEAST_VERIFIED, verifiedFeatures, Verifier } from '../../dist/encoder/verifier.js';
import { OTHER_CUTS } from '../../dist/extract/classifier/fragments.js';
import { shareScript } from '../../dist/text/scripts.js';
import { fit } from './logistic.js';

/** Encoding is slow, so it takes the streams that users meet, and only their labelled candidates. */
const LEXICONS = ['standard', 'self-taught'];
/** The first encoder is the one to choose, and the others only keep the weights from suiting it alone. */
const FURTHER_WEIGHT = 0.3;
/**
 * A bad pair counts this many times, since an encoder is for precision. Within one script, calibration will credit the
 * sharper scores of sentences once more, so theirs count for more. So do fragments across scripts, whose labels are few.
 */
const COST = {
  sentence: { inOneScript: 5.4, acrossScripts: 2.9 },
  fragment: { inOneScript: 2.6, acrossScripts: 4.5 },
};

function costOf({ label, kind, pair }) {
  return label ? 1 : COST[kind][shareScript(pair.source.lang, pair.target.lang) ? 'inOneScript' : 'acrossScripts'];
}

/** By pair id. It is kept beside the models, since it depends on nothing but the texts. */
async function evidenceFor(data, name, verifier, pairs) {
  const path = join(data.models, `${basename(name)}.evidence.jsonl`);
  const lines = existsSync(path) ? readFileSync(path, 'utf8').trimEnd().split('\n') : [];
  const known = new Map(lines.map((line) => JSON.parse(line)));
  const missing = [...new Map(pairs.filter(({ id }) => !known.has(id)).map((pair) => [pair.id, pair])).values()];
  const found = await verifier.evidenceOf(missing.map(({ source, target }) => [source.text, target.text]));
  missing.forEach(({ id }, at) => known.set(id, found[at]));
  appendFileSync(path, missing.map(({ id }, at) => `${JSON.stringify([id, found[at]])}\n`).join(''));
  return known;
}

/** A stream's labelled candidates, with the encoder's evidence as their features. */
async function verifiedExamples(data, name, verifier, lists, share) {
  const wanted = lists.map((list) =>
    list.filter(({ pair, label }) => label !== undefined && pair.score >= LEAST_VERIFIED),
  );
  const pairs = wanted.flat().map(({ pair }) => pair);
  const evidence = await evidenceFor(data, name, verifier, pairs);
  return wanted
    .flat()
    .filter(({ pair }) => Object.keys(evidence.get(pair.id)).length > 0)
    .map((one) => ({
      ...one,
      weight: ((share * one.weight) / one.cost) * costOf(one),
      features: verifiedFeatures(one.pair, evidence.get(one.pair.id)),
    }));
}

export async function fitEncoder(data, names, streams, offered) {
  const some = streams.filter(({ lexicon }) => LEXICONS.includes(lexicon));
  const lists = offered(some, OTHER_CUTS);
  const examples = [];
  for (const name of names) {
    const verifier = await Verifier.open(name, { threads: availableParallelism() });
    const share = name === names[0] ? 1 : FURTHER_WEIGHT;
    for (const [at, { model }] of some.entries())
      if (verifier.knows(model.languages))
        examples.push(...(await verifiedExamples(data, name, verifier, lists[at], share)));
    await verifier.close();
  }
  const ofKind = (wanted) => examples.filter(({ kind }) => kind === wanted);
  return { sentence: fit(ofKind('sentence')), fragment: fit(ofKind('fragment')) };
}
