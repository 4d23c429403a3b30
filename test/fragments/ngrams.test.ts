import { describe, expect, it } from 'vitest';
import { arpaLines, ArpaReader } from '../../src/model/ngram/arpa.js';
import { estimateNgrams } from '../../src/model/ngram/kneser-ney.js';
import { NgramModel } from '../../src/model/ngram/ngram-model.js';
import { NumberedTextBuilder } from '../../src/model/ngram/numbered-text.js';
import { Random } from '../../src/model/arrays/random.js';

function train(sentences: string[], most?: number): NgramModel {
  const builder = new NumberedTextBuilder();
  for (const sentence of sentences) builder.add(sentence);
  return new NgramModel(estimateNgrams([builder.finish()], 3, most));
}

function read(text: string): NgramModel {
  const reader = new ArpaReader();
  for (const line of text.split('\n')) reader.add(line);
  return new NgramModel(reader.finish());
}

function probability(model: NgramModel, ngram: string): number {
  const ids = ngram.split(' ').map((word) => model.idOf(word));
  return 10 ** model.logProbability(ids.pop()!, ids);
}

const random = new Random(3);
const zipfWord = (): string =>
  Math.floor(400 ** random.next())
    .toString(26)
    .replace(/\d/g, (digit) => 'qrstuvwxyz'[Number(digit)]);
const sentences = Array.from({ length: 400 }, () => Array.from({ length: 1 + random.below(9) }, zipfWord).join(' '));

/** Chen and Goodman's equations over strings, as slowly and plainly as they can be written. */
function plainKneserNey(text: string[]): (ngram: string[]) => number {
  const raw = [1, 2, 3].map(() => new Map<string, number>());
  for (const words of text.map((sentence) => ['<s>', ...sentence.split(' '), '</s>'])) {
    raw.forEach((counts, level) => {
      for (let end = level + 1; end <= words.length; end++) {
        const key = words.slice(end - level - 1, end).join(' ');
        if (key !== '<s>') counts.set(key, (counts.get(key) ?? 0) + 1);
      }
    });
  }
  const adjusted = raw.map((counts, level) => {
    const longer = [...(raw[level + 1]?.keys() ?? [])];
    const adjust = (key: string, count: number): number =>
      level === 2 || key.startsWith('<s>') ? count : longer.filter((other) => other.endsWith(` ${key}`)).length;
    return new Map([...counts].map(([key, count]) => [key, adjust(key, count)]));
  });
  const p = (ngram: string[]): number => {
    if (ngram.length === 0) return 1 / (raw[0].size + 1);
    const counts = adjusted[ngram.length - 1];
    const t = (k: number): number => [...counts.values()].filter((count) => count === k).length;
    const discounts = [0, 1, 2, 3].map((k) => k && k - ((k + 1) * (t(1) / (t(1) + 2 * t(2))) * t(k + 1)) / t(k));
    const context = ngram
      .slice(0, -1)
      .map((word) => `${word} `)
      .join('');
    const siblings = [...counts].filter(([key]) => key.startsWith(context)).map(([, count]) => count);
    if (siblings.length === 0) return p(ngram.slice(1));
    const own = counts.get(ngram.join(' ')) ?? 0;
    const taken = siblings.reduce((sum, count) => sum + discounts[Math.min(3, count)], 0);
    return (own - discounts[Math.min(3, own)] + taken * p(ngram.slice(1))) / siblings.reduce((a, b) => a + b);
  };
  return p;
}

describe('modified Kneser-Ney', () => {
  it('gives a one-sentence text the probabilities worked out by hand', () => {
    const model = train(['a b']);
    // Every count is 1 and takes the fallback discount of 0.5. The words are a, b, </s> and <unk>.
    const unigram = 0.5 / 3 + 0.5 / 4;
    expect(probability(model, 'b')).toBeCloseTo(unigram, 6);
    expect(probability(model, 'unseen')).toBeCloseTo(0.5 / 4, 6);
    expect(probability(model, '<s> a b')).toBeCloseTo(0.5 + 0.5 * (0.5 + 0.5 * unigram), 6);
    expect(probability(model, '<s> a a')).toBeCloseTo(0.5 * 0.5 * unigram, 6);
  });

  it('agrees with the equations written out plainly', () => {
    const [model, plain] = [train(sentences), plainKneserNey(sentences)];
    for (const sentence of [...sentences.slice(0, 8), 'r s unseen r r']) {
      const words = ['<s>', ...sentence.split(' '), '</s>'];
      for (let end = 2; end <= words.length; end++) {
        const ngram = words.slice(Math.max(0, end - 3), end);
        expect(probability(model, ngram.join(' ')) / plain(ngram)).toBeCloseTo(1, 4);
      }
    }
  });

  it.each([
    ['one word', ['a'], undefined],
    ['a text', sentences, undefined],
    ['a pruned text', sentences, 300],
    ['a text pruned to unigrams', sentences, 0],
  ])('sums to one after any context, for %s', (_, text, most) => {
    const model = train(text, most);
    expect(model.tables.levels.slice(1).reduce((sum, { words }) => sum + words.length, 0)).toBeLessThanOrEqual(
      most ?? Infinity,
    );
    for (const context of ['<s>', '<s> r', 'r r', 'r s', 'unseen t', 'a unseen']) {
      expect(model.forms.reduce((sum, word) => sum + probability(model, `${context} ${word}`), 0)).toBeCloseTo(1, 4);
    }
  });
});

describe('ARPA', () => {
  const arpa = String.raw`made by hand
\data\
ngram 1=5
ngram 2=2
ngram 3=2

\1-grams:
-99 <s> -0.5
-1 </s>
-0.6 a -0.25
-0.7 b -0.125
-3 B

\2-grams:
-0.3 a b -0.0625
-0.2 <s> a -0.1

\3-grams:
-0.05 <s> a b
-0.01 b b a

\end\
`;

  it('backs off as the file says', () => {
    const model = read(arpa);
    expect(model.scoreSentence(['a', 'b'])).toBeCloseTo(-0.2 - 0.05 + (-0.0625 - 0.125 - 1), 6);
    expect(model.scoreSentence(['c'])).toBeCloseTo(-0.5 - 100 - 1, 4);
  });

  it('finds an n-gram whose context was pruned away', () => {
    expect(read(arpa).scoreSentence(['b', 'b', 'a'])).toBeCloseTo(-0.5 - 0.7 + (-0.125 - 0.7) - 0.01 + (-0.25 - 1), 6);
  });

  it('reads back exactly what it wrote', () => {
    const model = train(sentences, 1500);
    const again = read([...arpaLines(model)].join('\n'));
    for (const sentence of sentences.slice(0, 50))
      expect(again.scoreSentence(sentence.split(' '))).toBeCloseTo(model.scoreSentence(sentence.split(' ')), 5);
  });

  it.each([
    ['plain text', 'not an ARPA file'],
    [arpa.replace('\\end\\', ''), 'may be cut short'],
    [arpa.replace('2=2', '2=3'), 'line 18: the header promises 3 2-grams, but there are 2'],
    [arpa.replace('2=2', '2=1'), 'line 16: there are more 2-grams'],
    [arpa.replace('2=2', '2=99999999'), 'Prune it first'],
    [arpa.replace('-0.3 a b', '-0,3 a b'), 'line 15: expected a log probability, 2 words'],
    [arpa.replace('-0.3 a b', '-0.3 a c'), 'line 15: "c" is not among the 1-grams'],
  ])('says what is wrong with a bad file (%#)', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
