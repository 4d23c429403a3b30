import { bitextOf } from '../extract/bitext.js';
import { classifyTexts } from '../extract/classify-texts.js';
import { isMeasurable } from '../extract/sentences/auto/evidence.js';
import { beadAt } from '../extract/sentences/bead.js';
import { type PackedWord, packWord, unpackWord, WordTally } from '../model/lexicon/word-counts.js';
import { type Both, both, type Model, type ModelUpdate, SIDES } from '../model/model.js';
import { corpusOf } from '../model/train/corpus.js';
import { measureLengths } from '../model/train/count-links.js';
import { type Journal, noJournal, type Restorable } from '../records/journal.js';
import type { MinedPair, TextPair } from '../records/pairs.js';
import { replacedId } from '../records/replacement.js';
import { type Count, noCount } from '../records/tally.js';
import { pairId } from '../text/pair-id.js';
import { addExpectedLinks } from './expected-links.js';
import { decide, type Decision } from './trial.js';

/** The least score of a lesson, whatever threshold the user has set for the output. */
const CONFIDENT = 0.7;
/** The same for its two texts by themselves, which a pair with no link does not reach. */
const LEAST_ALONE = 0.5;
const LONGEST_TEXT = 1500;
/** A batch is this share of all that was learned before it: small while there is much to learn, large later. */
const BATCH = { least: 40, share: 0.3, most: 2000 };
/** A batch that fails the check may yet pass with more beside it, but not for ever. */
const TRIES = 3;
/** Every few of the first confident pairs are set aside for the trial, beside the seed's, and never learnt from. */
const OWN_CHECK = { size: 60, every: 4 };
const MOST_FROM_SEED = 120;
const SIDE_BYTES = 420_000;
/** When the table is full, old counts fade by this at each update, so that new names can displace them. */
const FADE = 0.9;
const ROUNDS = 2;

interface Progress {
  seen: number;
  learned: number;
  failures: number;
  /** The translations behind the last self-taught model that was taken up. */
  taught?: number;
}

/** What self-teaching gives: a model, and the expected number of translations among the pairs that it learnt from. */
export interface Taught {
  model: Model;
  translations: number;
}

export interface LearnerOptions {
  journal?: Journal;
  count?: Count;
  /** Told why each new model is published or not, before `add` returns it. */
  onDecision?(decision: Decision): void;
}

/** The words with the most behind them that fit one record of a log. */
function packWithin(tally: WordTally): PackedWord[] {
  const words = tally.words.sort((a, b) => b.occurrences - a.occurrences).map(packWord);
  let bytes = 0;
  const fitting = words.findIndex((word) => (bytes += Buffer.byteLength(JSON.stringify(word)) + 1) > SIDE_BYTES);
  if (fitting < 0) return words;
  return words
    .slice(0, fitting)
    .map(unpackWord)
    .map(({ form, occurrences, frequency, stems, counts }) =>
      packWord({
        form,
        stems,
        occurrences: FADE * occurrences,
        frequency: FADE * frequency,
        counts: counts.map((count) => FADE * count),
      }),
    );
}

/** Folds confident pairs into a model's lexicon by online EM, and offers the result only if it mines no worse. */
export class Learner implements Restorable {
  private readonly journal: Journal;
  private readonly count: Count;
  private readonly onDecision: LearnerOptions['onDecision'];
  private check: TextPair[] = [];
  private pending: TextPair[] = [];
  private progress: Progress = { seen: 0, learned: 0, failures: 0 };
  private update: ModelUpdate | undefined;
  private model: Model;
  private readonly ids = new WeakMap<TextPair, string>();

  constructor(
    private base: Model,
    { journal = noJournal, count = noCount, onDecision }: LearnerOptions = {},
  ) {
    [this.journal, this.count, this.model] = [journal, count, base];
    this.onDecision = onDecision;
  }

  /** Takes a mined pair. Now and then it gives an update, which applies to the base model and includes all earlier ones. */
  add(pair: MinedPair): ModelUpdate | undefined {
    const { kind, score, source, target } = pair;
    const replaced = replacedId(pair);
    if (replaced !== undefined) this.revise((texts, id) => (id === replaced ? undefined : texts));
    const { languages } = this.base;
    const isOurs = source.lang === languages.source && target.lang === languages.target;
    if (
      !isOurs ||
      kind !== 'sentence' ||
      score < CONFIDENT ||
      source.text.length + target.text.length > 2 * LONGEST_TEXT
    )
      return undefined;
    const texts: TextPair = [source.text, target.text];
    // The pair may come from a method that is not judged.
    const alone = classifyTexts(this.model, texts);
    if (alone.fault || alone.score < LEAST_ALONE) return undefined;
    const { seen, learned, failures } = this.progress;
    this.save({ seen: seen + 1 });
    if (this.check.length < OWN_CHECK.size && seen % OWN_CHECK.every === 0) {
      this.journal.put('check', (this.check = [...this.check, texts]));
      return undefined;
    }
    this.journal.put(`pending/${this.pending.push(texts) - 1}`, texts);
    const batch = Math.min(BATCH.most, Math.max(BATCH.least, Math.ceil(BATCH.share * learned)));
    return this.pending.length >= batch * (failures + 1) ? this.tryToLearn() : undefined;
  }

  /** Changes, or with `undefined` removes, the pairs that wait to be learnt and those set aside for the trial. */
  revise(change: (texts: TextPair, id: string) => TextPair | undefined): void {
    const revised = (all: TextPair[]): TextPair[] =>
      all.flatMap((texts) => {
        if (!this.ids.has(texts)) this.ids.set(texts, pairId(...texts));
        const kept = change(texts, this.ids.get(texts)!);
        return kept ? [kept] : [];
      });
    const [check, pending] = [revised(this.check), revised(this.pending)];
    if (this.check.some((texts, at) => texts !== check[at])) this.journal.put('check', check);
    for (const [at, texts] of this.pending.entries()) {
      if (at >= pending.length) this.journal.delete(`pending/${at}`);
      else if (texts !== pending[at]) this.journal.put(`pending/${at}`, pending[at]);
    }
    [this.check, this.pending] = [check, pending];
  }

  /** With all that has been learnt. */
  get latest(): Model {
    return this.model;
  }

  /**
   * Takes a self-taught model as its base, if that rests on more than the last. The counts so far go: they came of the
   * documents that taught it, and would vouch for their own pairs when those are mined again.
   */
  startFrom({ model, translations }: Taught): boolean {
    if (translations <= (this.progress.taught ?? 0)) return false;
    this.count('models-published');
    this.save({ taught: translations, learned: 0 });
    this.resetTo(undefined, model);
    return true;
  }

  /** Goes on from another update, or from a base model alone, as after a roll-back. */
  resetTo(update: ModelUpdate | undefined, base: Model = this.base): void {
    this.base = base;
    this.adopt(update);
    if (update) this.journal.put('update', update);
    else this.journal.delete('update');
    this.dropPending();
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    for (const [key, value] of entries) {
      if (key === 'progress') this.progress = value as Progress;
      else if (key === 'check') this.check = value as TextPair[];
      else if (key === 'update') this.adopt(value as ModelUpdate);
      else this.pending[Number(key.split('/')[1])] = value as TextPair;
    }
  }

  private adopt(update: ModelUpdate | undefined): void {
    this.update = update;
    this.model = update ? this.base.withUpdate(update) : this.base;
  }

  private save(changes: Partial<Progress>): void {
    this.journal.put('progress', (this.progress = { ...this.progress, ...changes }));
  }

  private dropPending(): void {
    for (const at of this.pending.keys()) this.journal.delete(`pending/${at}`);
    this.pending = [];
    this.save({ failures: 0 });
  }

  /** The counts so far, plus the links that `model` expects in the batch. */
  private fold(model: Model): ModelUpdate {
    const tallies: Both<WordTally> = both((side) => new WordTally(this.update?.words[side].map(unpackWord)));
    for (const texts of this.pending) {
      const bitext = bitextOf(model, texts);
      if (!isMeasurable(bitext, beadAt(0, 0))) continue;
      addExpectedLinks(tallies, bitext, beadAt(0, 0), 'hmm', 1);
      for (const side of SIDES)
        bitext.texts[side].terms.forEach(
          ({ form }, at) => (tallies[side].of(form).frequency += bitext.texts[side].counts[at]),
        );
    }
    const lengthRatios = this.model.lengthRatios ?? measureLengths(corpusOf(this.pending));
    return { version: 1, words: both((side) => packWithin(tallies[side])), lengthRatios };
  }

  private tryToLearn(): ModelUpdate | undefined {
    let update = this.fold(this.model);
    for (let round = 1; round < ROUNDS; round++) update = this.fold(this.base.withUpdate(update));
    const fromSeed = (this.base.parts.data.check as TextPair[] | undefined)?.slice(0, MOST_FROM_SEED) ?? [];
    const heldOut = [...fromSeed, ...this.check];
    const decision = decide(this.base.withUpdate(update), [this.model, this.base], heldOut, this.pending.length);
    this.onDecision?.(decision);
    if (decision.verdict === 'published') {
      this.count('models-published');
      this.save({ learned: this.progress.learned + this.pending.length });
      this.resetTo(update);
      return update;
    }
    this.count('models-rejected');
    if (this.progress.failures + 1 < TRIES) this.save({ failures: this.progress.failures + 1 });
    else this.dropPending();
    return undefined;
  }
}
