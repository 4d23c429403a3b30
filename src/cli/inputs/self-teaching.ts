import type { Verifier } from '../../encoder/verifier.js';
import { COLD_START_PASSES, DOCUMENT_CHARACTERS, FEW_TRANSLATIONS, SAMPLE_CHARACTERS } from '../../learn/sample.js';
import type { Model } from '../../model/model.js';
import type { MiningSettings } from '../../pipeline/settings.js';
import type { Document, InputDocument } from '../../records/document.js';
import type { MinedPair } from '../../records/pairs.js';
import { prepareDocument } from '../../sources/prepare.js';
import { formatCount } from '../../text/format-count.js';
import { formatDuration, Progress } from '../messages/progress.js';

const EM_PASSES = 3;

/** With no model there is all to learn; and Smith's unsupervised model is not itself without its EM. */
export function defaultPasses(hasModel: boolean, { extract }: MiningSettings): number {
  if (!hasModel) return COLD_START_PASSES;
  return extract.sentenceMethod === 'unsupervised' ? EM_PASSES : 0;
}

/** What to tell the user, if self-teaching ended with too few translations. */
export function tooLittleNote(translations: number): string | undefined {
  if (translations >= FEW_TRANSLATIONS) return undefined;
  return 'There is too little to learn from, so expect few pairs. Give more text, or a --model from "paramine train".';
}

interface Taught {
  model: Model;
  /** The whole input again, although it was read only once. */
  inputs: AsyncIterable<InputDocument>;
}

/** Teaches `base` from the input itself, before the input is mined. */
export async function teachFromInput(
  base: Model,
  inputs: AsyncIterable<InputDocument>,
  passes: number,
  settings: MiningSettings,
  verifier?: Verifier,
): Promise<Taught> {
  const { bootstrap } = await import('../../learn/bootstrap.js');
  const languages = [base.languages.source, base.languages.target];
  const rest = inputs[Symbol.asyncIterator]();
  const sample: InputDocument[] = [];
  const documents: Document[] = [];
  for (let characters = 0; characters < SAMPLE_CHARACTERS;) {
    const next = await rest.next();
    if (next.done) break;
    // A record that fails here fails again when it is mined, and is reported then.
    const options = { ...settings.clean, languages, models: [base] };
    const prepared = await prepareDocument(next.value, options).catch((): Document[] => []);
    // A page is a hundred times the size of its text, so it waits as that.
    sample.push(next.value.html && prepared.length === 1 ? prepared[0] : next.value);
    documents.push(...prepared.filter(({ lang }) => languages.includes(lang)));
    characters += prepared.reduce((sum, { text }) => sum + text.length, DOCUMENT_CHARACTERS);
  }
  const progress = new Progress('learning');
  const timeLeft = (pass: number): string =>
    pass < passes ? `; about ${formatDuration((progress.elapsedMs / pass) * (passes - pass))} left, or less` : '';
  let translations = 0;
  const model = await bootstrap(base, documents, {
    passes,
    pair: settings.pair,
    clean: settings.clean,
    sentenceMethod: settings.extract.sentenceMethod,
    ...(verifier && { verify: (pairs: MinedPair[]) => verifier.rescore(pairs, settings.extract) }),
    onPass(pass, found) {
      translations = found;
      progress.note(`Pass ${pass}: learned from about ${formatCount(found)} translations${timeLeft(pass)}.`);
    },
  });
  // A model with a seed does not depend on what the input teaches.
  const note = !base.hasLexicon && tooLittleNote(translations);
  if (note) progress.note(note);
  async function* again(): AsyncGenerator<InputDocument> {
    const mining = new Progress('mining', { total: sample.length, unit: 'documents' });
    for (const [done, input] of sample.splice(0).entries()) {
      mining.update(done);
      yield input;
    }
    mining.finish();
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  return { model, inputs: again() };
}
