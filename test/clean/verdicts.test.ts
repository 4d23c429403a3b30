import { describe, expect, test } from 'vitest';
import { Verdicts } from '../../src/clean/verdicts.js';
import { mergeLabels, parseLabel } from '../../src/records/labels.js';
import { pairId } from '../../src/text/pair-id.js';
import { pairIn } from '../support/review.js';

const texts = (source: string, target: string) => ({ source: { text: source }, target: { text: target } });
const judged = (pair: object, verdict: string | null, more = {}) =>
  parseLabel({ version: 1, type: 'judgement', verdict, pair, ...more });

describe('judgements', () => {
  const rain = texts('Llueve mucho.', 'It rains.');

  test('are found by the texts, in either order and any case, and the last one stands', () => {
    const verdicts = new Verdicts([judged(rain, 'parallel'), judged(rain, 'wrong')]);
    expect(verdicts.apply(texts('llueve  mucho.', 'It rains.')).verdict).toBe('wrong');
    expect(verdicts.apply(texts('It rains.', 'Llueve mucho.')).verdict).toBe('wrong');
    expect(verdicts.apply(texts('Llueve mucho.', 'It pours.')).verdict).toBeUndefined();
    verdicts.add(judged(rain, null));
    expect(verdicts.apply(rain)).toEqual({ verdict: undefined, pair: rain, isCorrected: false });
  });

  test('a correction gives the pair a new id and no word links, in either order', () => {
    const verdicts = new Verdicts([judged(rain, 'partial', { correction: { target: 'It rains a lot.' } })]);
    expect(verdicts.apply({ ...rain, alignment: '0-1' }).pair).toEqual({
      ...texts('Llueve mucho.', 'It rains a lot.'),
      ...{ id: pairId('Llueve mucho.', 'It rains a lot.'), alignment: '', flags: ['corrected'] },
    });
    expect(verdicts.apply(texts('It rains.', 'Llueve mucho.')).pair.source.text).toBe('It rains a lot.');
  });

  describe.each(['It rains a lot.', 'It Rains.'])('of the correction %j', (text) => {
    const fixed = texts('Llueve mucho.', text);
    const correcting = (pair: object, target: string) => judged(pair, 'partial', { correction: { target } });
    const ruling = (...later: ReturnType<typeof judged>[]) => {
      const { verdict, pair, isCorrected } = new Verdicts([correcting(rain, text), ...later]).apply(rain);
      return [verdict, pair.target.text, isCorrected];
    };

    test('bear on the pair that was mined', () => {
      expect(ruling(judged(fixed, 'parallel'))).toEqual(['partial', text, true]);
      expect(ruling(judged(fixed, 'wrong'))).toEqual(['wrong', text, false]);
      expect(ruling(judged(fixed, 'partial'))).toEqual(['partial', text, false]);
      expect(ruling(judged(fixed, 'wrong'), judged(fixed, null))).toEqual(['partial', text, true]);
      expect(ruling(correcting(fixed, 'It pours.'))).toEqual(['partial', 'It pours.', true]);
      expect(ruling(correcting(fixed, 'It rains.'))).toEqual(['parallel', 'It rains.', false]);
    });

    test('give way to a later correction of that pair, whose verdict is not theirs', () => {
      expect(ruling(judged(fixed, 'wrong'), correcting(rain, text))).toEqual(['partial', text, true]);
      expect(new Verdicts([correcting(rain, text)]).apply(fixed).verdict).toBeUndefined();
    });
  });

  test('of a pair that was masked on its way out bear on the pair that was mined', () => {
    const mined = texts('Escriba a ana@sol.example hoy.', 'Write to ana@sol.example.');
    const verdicts = new Verdicts([judged(texts('Escriba a [EMAIL] hoy.', 'Write to [EMAIL].'), 'wrong')]);
    expect([verdicts.mayConcern(mined), verdicts.apply(mined).verdict]).toEqual([true, 'wrong']);
  });

  test('from several files go by their times, and in one file by their lines', () => {
    const on = (day: number, verdict: string) => judged(rain, verdict, { at: `2026-03-0${day}T00:00:00Z` });
    expect(mergeLabels([[on(2, 'wrong')], [on(1, 'parallel')]])).toEqual([on(2, 'wrong')]);
    expect(mergeLabels([[on(2, 'wrong'), on(1, 'parallel')]])).toEqual([on(1, 'parallel')]);
    expect(mergeLabels([[on(2, 'wrong')], [judged(rain, 'partial')]])).toEqual([judged(rain, 'partial')]);
  });

  test('a record edited in place and called parallel is a correction', () => {
    const id = pairId('Llueve mucho.', 'It rains.');
    const verdicts = new Verdicts([judged({ id, ...texts('Llueve.', 'It rains.') }, 'parallel')]);
    expect(verdicts.apply({ id, ...rain })).toMatchObject({ isCorrected: true, pair: texts('Llueve.', 'It rains.') });
  });

  test.each([{}, 'text', { target: ' ' }, { source: 3 }])('the correction %j is refused', (correction) => {
    expect(() => judged(rain, 'wrong', { correction })).toThrow(/"correction" needs/);
  });
});

describe('alignments', () => {
  const es = {
    id: 'a',
    lang: 'es',
    text: 'LIMA - Llueve mucho. Nadie sale. El puente cierra. Abre el lunes. Hace frío. Fin.',
  };
  const en = { id: 'b', lang: 'en', text: 'It rains a lot. The bridge closes and opens on Monday. It is cold. Bye.' };
  const link = (source: string, target: string | null) => {
    const pair = pairIn(es, en, [source, target ?? '']);
    return { source: pair.source, target: target && pair.target };
  };
  const links = [
    link('LIMA - Llueve mucho.', 'It rains a lot.'),
    link('Nadie sale.', null),
    link('El puente cierra. Abre el lunes.', 'The bridge closes and opens on Monday.'),
    link('Hace frío.', 'It is cold.'),
  ];
  const ruling = (mined: string[], { complete = false, fields = {}, source = es } = {}) => {
    const label = parseLabel({ version: 1, type: 'alignment', source, target: en, links, complete });
    const { verdict, pair, isCorrected } = new Verdicts([label]).apply(pairIn(es, en, mined, fields));
    return isCorrected ? [verdict, pair.source.text, pair.target.text] : [verdict];
  };

  test('confirm a pair without putting its dateline back', () => {
    expect(ruling(['Llueve mucho.', 'It rains a lot.'])).toEqual(['parallel']);
  });

  test('correct a pair that lacks a sentence, or has another partner', () => {
    const bridge = 'The bridge closes and opens on Monday.';
    expect(ruling(['El puente cierra.', bridge])).toEqual(['partial', 'El puente cierra. Abre el lunes.', bridge]);
    expect(ruling(['Hace frío.', 'Bye.'])).toEqual(['wrong', 'Hace frío.', 'It is cold.']);
  });

  test('rule out a sentence with no translation, and unlinked text only when complete', () => {
    expect(ruling(['Nadie sale.', 'Bye.'])).toEqual(['wrong']);
    expect(ruling(['Fin.', 'Bye.'])).toEqual([undefined]);
    expect(ruling(['Fin.', 'Bye.'], { complete: true })).toEqual(['wrong']);
  });

  test('say nothing of a fragment, or of another version of a document', () => {
    expect(ruling(['El puente cierra', 'The bridge closes'], { fields: { kind: 'fragment' } })).toEqual([undefined]);
    expect(ruling(['Nadie sale.', 'Bye.'], { source: { ...es, text: `¡${es.text}` } })).toEqual([undefined]);
  });
});
