import { intlWordsOf } from '../../extract/agreement/intl-words.js';
import type { Model } from '../../model/model.js';
import type { Document } from '../../records/document.js';
import { languageDetector } from '../../text/language.js';
import type { Work } from './jobs.js';

/** Model-written. Any model matches words that are spelled alike, so these pass for an article and its partial translation. */
const SHARED = [
  'The harbour council voted on Monday to spend 3.5 million euros on a new sea wall, after storms flooded 120 homes.',
  'Work will not start before March 2031, and the coast road will close from 9:30 until the evening tide.',
  '"Nobody here remembers water this high," said the owner of a bakery that stands two streets from the quay.',
  'Engineers from Portugal found that about 40% of the old stones had shifted, and that some had split.',
];
const CLAUSE = 'the fishing fleet will move to a smaller pier across the bay for the whole winter';
const ENDINGS = [
  `Although several crews objected at a noisy meeting last week, ${CLAUSE}.`,
  `Under the plan, ${CLAUSE}, while ferries keep their usual berths and timetables.`,
];
/** The first round loads and compiles, and the rest get the hot loops optimised, in about a second. */
const ROUNDS = 100;

/**
 * Mines a sample and throws the result away. A thread's first document pair takes half a second, to load tables and compile
 * code, and in a live stream every later pair would wait behind it.
 */
export async function rehearse(work: Work, model: Model): Promise<void> {
  const languages = [model.languages.source, model.languages.target];
  const [source, target] = languages.map((lang, side): { document: Document } => {
    void intlWordsOf(lang).currencies;
    languageDetector.detect(CLAUSE, [lang]);
    return { document: { id: lang, kind: 'article', lang, text: [...SHARED, ENDINGS[side]].join(' ') } };
  });
  const pair = { source, target, score: 1, via: 'link', signals: {} };
  for (let round = 0; round < ROUNDS; round++) await work({ kind: 'propose', models: [model], inputs: [pair] });
}
