import type { Verifier } from '../encoder/verifier.js';
import { bootstrap } from '../learn/bootstrap.js';
import type { Lender } from '../learn/lending.js';
import type { MonolingualParts } from '../learn/monolingual.js';
import { Triangulation } from '../learn/triangulation.js';
import { Model } from '../model/model.js';
import type { LanguagePair, MinedPair } from '../records/pairs.js';
import type { DocumentStore } from './document-store.js';
import type { MiningSettings } from './settings.js';
import { teachingSettingsOf } from './threads/teaching-thread.js';

export interface Pupil {
  model: Model;
  /** The most passes of self-teaching. With none, its model is used as it is. */
  passes: number;
}

export interface TeachAllOptions {
  settings: MiningSettings;
  verifier?: Verifier;
  /** Told how many language pairs are done, and of each pass of the next. */
  onPass?(done: number, pair: LanguagePair, pass: number, translations: number): void;
}

/** A language pair teaches itself again if the others have shown it this share more translations than it found. */
const LEAST_GAIN = 0.03;
/** One that has learnt from this many has little to gain. */
const ENOUGH_TRANSLATIONS = 2000;

/** Whether three of the languages are all paired with each other. */
function hasTriangle(pairs: readonly string[][]): boolean {
  const partnersOf = (lang: string): string[] =>
    pairs.flatMap((pair) => (pair.includes(lang) ? pair[1 - pair.indexOf(lang)] : []));
  return pairs.some(
    ([a, b]) => new Set([...partnersOf(a), ...partnersOf(b)]).size < partnersOf(a).length + partnersOf(b).length,
  );
}

/**
 * Teaches each language pair from the store. Those with the most documents go first, and lend their words to the rest. Then
 * each that can gain by the others' sentence pairs makes one more pass. Gives the models in the order of `pupils`.
 */
export async function teachAll(
  store: DocumentStore,
  pupils: readonly Pupil[],
  { settings, verifier, onPass }: TeachAllOptions,
): Promise<{ taught: Lender[]; triangulation?: Triangulation }> {
  const taught = pupils.map(({ model }): Lender => ({ model, translations: model.hasLexicon ? Infinity : 0 }));
  const languages = pupils.map(({ model: { languages } }) => [languages.source, languages.target]);
  const sizes = languages.map((both) => both.map((lang) => store.sizeOf(lang)).sort((a, b) => a - b));
  const triangulation = hasTriangle(languages) ? new Triangulation() : undefined;
  const monolingual = new Map<string, MonolingualParts>();
  const teach = async (at: number, passes: number, done: number, from?: Model): Promise<void> => {
    const base = Model.open(pupils[at].model.bytes);
    let translations = 0;
    const model = await bootstrap(base, store.sample(languages[at], settings.pair.windowMs), {
      ...{ ...teachingSettingsOf(settings), passes, monolingual, triangulation, from },
      lenders: taught.filter((lender, other) => lender.translations > 0 && other !== at),
      verify: verifier && ((pairs: MinedPair[]) => verifier.rescore(pairs, settings.extract)),
      onPass: (pass, found) => onPass?.(done, base.languages, pass, (translations = found)),
    });
    taught[at] = { model, translations: base.hasLexicon ? Infinity : translations };
  };
  const order = [...pupils.keys()]
    .filter((at) => pupils[at].passes > 0 && sizes[at][0] > 0)
    .sort((a, b) => sizes[b][0] - sizes[a][0] || sizes[b][1] - sizes[a][1]);
  for (const [done, at] of order.entries()) await teach(at, pupils[at].passes, done);
  for (const at of order) {
    const { model, translations } = taught[at];
    if (!triangulation || translations >= ENOUGH_TRANSLATIONS) continue;
    if (triangulation.implied(model.languages).unseen > LEAST_GAIN * translations)
      await teach(at, 1, order.length, Model.open(model.bytes));
  }
  return { taught, triangulation };
}
