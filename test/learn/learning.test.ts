import { beforeAll, describe, expect, test } from 'vitest';
import { classifyTexts } from '../../src/extract/classify-texts.js';
import { beadAt } from '../../src/extract/sentences/bead.js';
import { evidenceWeights } from '../../src/extract/sentences/auto/evidence.js';
import { filterOf } from '../../src/extract/sentences/munteanu/filter.js';
import { bootstrap } from '../../src/learn/bootstrap.js';
import { labelledLessons } from '../../src/learn/labelled.js';
import { Learner } from '../../src/learn/learner.js';
import { withMonolingualParts } from '../../src/learn/monolingual.js';
import { decide, tryModel } from '../../src/learn/trial.js';
import { Model } from '../../src/model/model.js';
import { NgramModel } from '../../src/model/ngram/ngram-model.js';
import { defaultPairSettings } from '../../src/pair/settings.js';
import { countInto } from '../../src/records/tally.js';
import { article, languages, memoryJournal, ToyLanguage, toyModel } from '../support/toy-language.js';

const toy = new ToyLanguage(4);
const unseen = toy.pairs(100);
const mined = ([source, target]) => ({
  kind: 'sentence',
  score: 0.99,
  source: { lang: 'es', text: source },
  target: { lang: 'en', text: target },
});
const meanScore = (model, pairs = unseen) =>
  pairs.reduce((sum, pair) => sum + classifyTexts(model, pair).score, 0) / pairs.length;
const mismatched = (pairs) => pairs.map(([source], n) => [source, pairs[(n + 1) % pairs.length][1]]);
/** An empty model can link these. */
const withNumbers = (pairs) =>
  pairs.map((pair, n) => pair.map((text) => text.replace(' ', ` ${1001 + n} `).replace(/.$/, ` ${5001 + n}$&`)));

describe('passes over documents', () => {
  /** Only numbers tie the two languages together at first. */
  const documents = Array.from({ length: 70 }, (_, n) => {
    const pairs = toy
      .pairs(6)
      .map((pair, line) => pair.map((text) => (line % 2 ? text : text.replace(' ', ` ${1001 + 10 * n + line} `))));
    return ['es', 'en'].map((lang, side) =>
      article(
        `d${n}`,
        lang,
        pairs.map((pair) => pair[side]),
      ),
    );
  }).flat();

  test.each(['auto', 'unsupervised'])('%s learns the words of a language from nothing', async (sentenceMethod) => {
    const empty = Model.empty(languages);
    const model = await bootstrap(empty, documents, { passes: 4, pair: defaultPairSettings, sentenceMethod });
    expect(meanScore(empty)).toBeLessThan(0.5);
    expect(meanScore(model)).toBeGreaterThan(0.9);
    expect(meanScore(model, mismatched(unseen))).toBeLessThan(0.2);
  });

  test('a language with enough text gets a language model from it, and reprints do not count', () => {
    const pairs = toy.pairs(5000);
    const spanish = pairs.map(([text], n) => article(`d${n}`, 'es', [text]));
    const reprints = pairs.map((_, n) => article(`d${n}`, 'en', [pairs[n % 50][1]]));
    const model = withMonolingualParts(Model.empty(languages), [...spanish, ...reprints]);
    expect([0, 1].map((side) => Boolean(NgramModel.of(model, side)))).toEqual([true, false]);
  });

  test('documents with no translation among them teach no false pairs', async () => {
    const strangers = mismatched(toy.pairs(60));
    const linkedUp = strangers.flatMap((pair, n) =>
      ['es', 'en'].map((lang, side) => article(`d${n}`, lang, [pair[side]], { link: `${n}` })),
    );
    const model = await bootstrap(await toyModel(300), linkedUp, {
      passes: 3,
      pair: defaultPairSettings,
      sentenceMethod: 'auto',
    });
    expect(meanScore(model, strangers)).toBeLessThan(0.2);
  });
});

describe('learning in a stream', () => {
  let base;
  beforeAll(async () => void (base = await toyModel(400)));
  const updatesOf = (learner, pairs) => pairs.flatMap((pair) => learner.add(mined(pair)) ?? []);

  test('true pairs make a better model, with an id of its own, that fits one record', () => {
    const update = updatesOf(new Learner(base), toy.pairs(300)).at(-1);
    const model = base.withUpdate(JSON.parse(JSON.stringify(update)));
    expect(tryModel(model, unseen).yield).toBeGreaterThan(tryModel(base, unseen).yield);
    expect(model.id).not.toBe(base.id);
    expect(Buffer.byteLength(JSON.stringify(update))).toBeLessThan(900_000);
  });

  test('a stream with no seed learns, and a model gains no yield by being overconfident', () => {
    const empty = Model.empty(languages);
    const numbered = withNumbers(new ToyLanguage(4).pairs(400));
    const decisions = [];
    const updates = updatesOf(new Learner(empty, { onDecision: (made) => decisions.push(made) }), numbered);
    const blind = tryModel(empty, numbered.slice(0, 60));
    expect(blind.yield).toBeGreaterThan(30);
    expect(blind.yield).toBeLessThanOrEqual(blind.precision);
    expect(decisions[0].verdict).toBe('published');
    expect(meanScore(empty.withUpdate(updates.at(-1)))).toBeGreaterThan(meanScore(empty) + 0.2);
  });

  test('wrongly matched pairs are never published', () => {
    expect(updatesOf(new Learner(base), mismatched(toy.pairs(600)))).toEqual([]);
  });

  test('each decision is counted, and gives its figures', () => {
    const [decisions, tally] = [[], {}];
    updatesOf(
      new Learner(base, { count: countInto(tally), onDecision: (made) => decisions.push(made) }),
      toy.pairs(60),
    );
    const [{ verdict, lessons, reason, before, after }] = decisions;
    expect([verdict, lessons, tally]).toEqual(['published', 40, { 'models-published': 1 }]);
    expect(reason).toContain(`precision went from ${before.precision}% to ${after.precision}%`);
  });

  test('a model that mines worse than either rival is rejected, for the figure that fell', async () => {
    const poor = await toyModel(30);
    const { verdict, reason, before, after } = decide(poor, [poor, base], unseen, 40);
    expect([verdict, before.yield]).toEqual(['rejected', tryModel(base, unseen).yield]);
    expect(reason).toContain(`yield went from ${before.yield}% to ${after.yield}%`);
  });

  test('fragments and doubtful pairs teach nothing', () => {
    const decisions = [];
    const learner = new Learner(base, { onDecision: (decision) => decisions.push(decision) });
    for (const pair of toy.pairs(100))
      for (const more of [{ score: 0.6 }, { kind: 'fragment' }]) learner.add({ ...mined(pair), ...more });
    expect(decisions).toEqual([]);
  });

  test.each([
    ['a trained model', () => base],
    ['no model', () => Model.empty(languages)],
  ])('from %s it resumes exactly', (_, start) => {
    const [pairs, journal] = [withNumbers(toy.pairs(240)), memoryJournal()];
    const resumed = [0, 80, 160].flatMap((first) => {
      const learner = new Learner(start(), { journal });
      learner.restore([...journal.entries].reverse());
      return updatesOf(learner, pairs.slice(first, first + 80));
    });
    expect(resumed.length).toBeGreaterThan(0);
    expect(resumed).toEqual(updatesOf(new Learner(start()), pairs));
  });
});

describe('training', () => {
  test('a partial alignment judges only the sentences that it touches', () => {
    const [source, target] = ['es', 'en'].map((lang) => article('d', lang, ['Aa bb.', 'Cc dd.', 'Ee ff.']));
    const links = [{ source: { start: 0, end: 6 }, target: { start: 7, end: 13 } }];
    const [lesson] = labelledLessons(Model.empty(languages), [
      { type: 'alignment', source, target, links, complete: false },
    ]);
    expect(lesson.beads).toEqual([beadAt(0, 1)]);
    expect([beadAt(0, 0), beadAt(2, 1), beadAt(2, 2)].map(lesson.isJudged)).toEqual([true, true, false]);
  });

  test('labels that reject a question for a statement teach the classifier so', async () => {
    const asked = (pairs) => pairs.map(([source, target]) => [source, target.replace('.', '?')]);
    const labels = asked(toy.pairs(200)).map((pair) => ({ type: 'judgement', verdict: 'wrong', pair: mined(pair) }));
    const weights = await Promise.all(
      [[], labels].map(async (each) => evidenceWeights.of(await toyModel(400, { labels: each }))),
    );
    const stops = evidenceWeights.features.indexOf('stopsDiffer');
    expect(weights[1][stops]).toBeLessThan(weights[0][stops] - 0.5);
  });

  test('a lower wanted recall gives a stricter filter', async () => {
    const [strict, loose] = await Promise.all(
      [0.5, 1].map(async (filterRecall) => filterOf(await toyModel(400, { filterRecall }))),
    );
    expect(strict.minShare).toBeGreaterThan(loose.minShare);
  });
});
