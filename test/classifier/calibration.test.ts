import { describe, expect, test } from 'vitest';
import { Calibration } from '../../src/extract/classifier/calibration.js';
import { selectPairs } from '../../src/extract/select.js';
import { defaultExtractSettings } from '../../src/extract/settings.js';
import { countInto } from '../../src/records/tally.js';
import { memoryJournal } from '../support/toy-language.js';

const SOURCES = { es: 'Llegaron 250 barcos al puerto.', ta: '250 கப்பல்கள் துறைமுகத்திற்கு வந்தன.' };
const side = (lang, text, start = 0, end = start + 50) => ({ lang, text, start, end });
const candidate = (score, lang = 'es', target = '250 ships came to the port.', more = {}) => ({
  kind: 'sentence',
  origin: 'article',
  score,
  source: side(lang, SOURCES[lang]),
  target: side('en', target),
  ...more,
});

/** Articles that are translated closely, or retold: with poor candidates, added figures and other sentence ends. */
const close = (lang) => [0.9, 0.8, 0.85, 0.7, 0.9].map((score) => candidate(score, lang));
const retold = (lang) => [
  candidate(0.9, lang),
  candidate(0.1, lang, '250 ships came to the port, with 1,400 sailors.'),
  candidate(0.6, lang, 'Ships came to the port. They were many.'),
  candidate(0.7, lang),
  candidate(0.15, lang),
];

function scoreAfter(articles, last) {
  const calibration = new Calibration();
  for (const article of articles) calibration.rescore(article);
  return calibration.rescore(last).at(-1).score;
}

describe.each(['es', 'ta'])('a middling candidate in %s', (lang) => {
  const last = [...close(lang), candidate(0.6, lang)];

  test('is kept in a stream of close translations, and not in one of retellings', () => {
    expect(scoreAfter(Array(60).fill(close(lang)), last)).toBeGreaterThan(defaultExtractSettings.threshold);
    expect(scoreAfter(Array(60).fill(retold(lang)), last)).toBeLessThan(defaultExtractSettings.threshold);
  });

  test('that stands alone stays middling in a stream of poor ones', () => {
    expect(scoreAfter(Array(200).fill([candidate(0.03, lang)]), [candidate(0.6, lang)])).toBeLessThan(0.65);
  });
});

test('calibration resumes exactly', () => {
  const articles = Array.from({ length: 30 }, (_, n) => [close('es'), retold('es'), [candidate(0.4)]][n % 3]);
  const journal = memoryJournal();
  const resumed = [0, 10, 20].flatMap((first) => {
    const calibration = new Calibration(journal);
    calibration.restore([...journal.entries, ['seen/1', {}]]);
    return articles.slice(first, first + 10).flatMap((article) => calibration.rescore(article));
  });
  const whole = new Calibration();
  expect(resumed).toEqual(articles.flatMap((article) => whole.rescore(article)));
});

describe('selection', () => {
  const fragment = (score, start, end) =>
    candidate(score, 'es', '', {
      kind: 'fragment',
      source: side('es', 'x'.repeat(end - start), start, end),
      target: side('en', 'y'.repeat(end - start), start, end),
    });
  const select = (candidates, settings = {}, tally = {}) =>
    selectPairs(candidates, new Calibration(), { ...defaultExtractSettings, ...settings }, countInto(tally));

  test('lets a core out only in place of its sentence', () => {
    const kinds = (score) => select([candidate(score), fragment(0.95, 0, 30)]).map(({ kind }) => kind);
    expect([kinds(0.99), kinds(0.05)]).toEqual([['sentence'], ['fragment']]);
  });

  test('keeps the best cut of a fragment, and what lies beside it', () => {
    const [cuts, tally] = [[fragment(0.8, 0, 34), fragment(0.95, 0, 30), fragment(0.8, 32, 60)], {}];
    expect(select(cuts, {}, tally)).toEqual(cuts.slice(1));
    expect(tally).toEqual({ 'dropped.judge.other-cut': 1 });
  });

  test('leaves alone what was not judged', () => {
    expect(select(retold('es'), { judge: false })).toEqual(retold('es'));
  });
});
