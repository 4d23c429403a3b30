const NEAR = 0.9;
/** Letters by which a stretch may pass a labelled core and still be taken for it. */
const SLACK = 8;

const letters = (text) =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
const isNear = (a, b) =>
  Math.min(a.length, b.length) >= NEAR * Math.max(a.length, b.length) && (a.includes(b) || b.includes(a));

/** A set's labelled pairs, and what follows from them for stretches that nobody labelled. */
export class Verdicts {
  bySource = new Map();

  constructor(pairs) {
    this.pairs = pairs.map((pair) => ({
      ...pair,
      isParallel: pair.verdict === 'parallel',
      whole: [pair.source, pair.target].map(letters),
      inner: pair.core?.map(letters),
    }));
    this.exact = new Map([
      ...this.pairs.flatMap(({ inner }) => (inner ? [[inner.join(' '), { isParallel: true }]] : [])),
      ...this.pairs.map((pair) => [pair.whole.join(' '), pair]),
    ]);
  }

  /** Those whose texts stand in two documents. */
  within(documents) {
    const texts = [documents.source, documents.target].map(({ title = '', text }) => `${title}\n${text}`);
    if (!this.bySource.has(texts[0]))
      this.bySource.set(
        texts[0],
        this.pairs.filter(({ source }) => texts[0].includes(source)),
      );
    return this.bySource.get(texts[0]).filter(({ target }) => texts[1].includes(target));
  }

  /** The verdict on two texts, if the labels of `nearby` pairs tell. */
  of(texts, nearby) {
    const own = texts.map(letters);
    const known = this.exact.get(own.join(' '));
    if (known !== undefined) return known;
    const both = (test) => test(0) && test(1);
    const good = nearby.flatMap(({ whole, inner, verdict }) =>
      verdict === 'parallel' ? [whole] : inner ? [inner] : [],
    );
    if (good.some((texts) => both((side) => isNear(own[side], texts[side])))) return { isParallel: true };
    if (good.some((texts) => both((side) => texts[side].includes(own[side])))) return undefined;
    // A core is the longest parallel part of its pair, so what holds it and more is not parallel.
    const isOverlong = ({ whole, inner, verdict }) =>
      verdict !== 'parallel' &&
      inner !== undefined &&
      both((side) => whole[side].includes(own[side])) &&
      both((side) => own[side].includes(inner[side].slice(SLACK, -SLACK))) &&
      own.join('').length > inner.join('').length + SLACK;
    return nearby.some(isOverlong) ? { isParallel: false } : undefined;
  }
}
