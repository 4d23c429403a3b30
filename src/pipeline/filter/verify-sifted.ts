import type { Verifier } from '../../encoder/verifier.js';
import type { Sifted } from './sieve.js';

/** Has the encoder score the judged pairs that the sieve kept, and then applies the threshold to them. */
export async function verifySifted(sifted: Sifted[], verifier: Verifier, threshold: number): Promise<Sifted[]> {
  const judged = sifted.filter(({ isJudged }) => isJudged);
  const rescored = await verifier.rescore(judged.map(({ pair }) => pair));
  let next = 0;
  return sifted.map((each) => {
    if (!each.isJudged) return each;
    const pair = { ...each.pair, score: rescored[next++].score };
    return pair.score < threshold ? { pair, reason: 'judge.unlikely' } : { ...each, pair };
  });
}
