import type { Piscina } from 'piscina';
import { defaultEncoderWeights } from '../extract/classifier/encoder-weights.js';
import type { Features } from '../extract/classifier/evidence.js';
import { weighWith } from '../extract/classifier/weights.js';
import { type ExtractSettings, isJudged } from '../extract/settings.js';
import { logitOf, sigmoid } from '../model/arrays/numeric.js';
import { messageOf } from '../records/errors.js';
import { workerScript } from '../records/package.js';
import { type LanguagePair, type MinedPair, type PairSide, roundedScore, type TextPair } from '../records/pairs.js';
import { baseLanguage, languageCode, languagePairName, named } from '../text/language-tag.js';
import { shareScript } from '../text/scripts.js';
import { ExitGuard } from './exit-guard.js';
import { languagesInCard } from './files/model-card.js';
import type { OnDownload } from './files/model-files.js';
import { modelFolderOf } from './files/model-folder.js';
import { checkRuntime } from './runtime.js';

/** Most candidates score less than this, and too few of those are true to repay their encoding. */
export const LEAST_VERIFIED = 0.1;
/** Few, since closing waits for the jobs that have begun. */
const PAIRS_A_JOB = 8;

export interface VerifierOptions {
  /** How many threads the encoder computes on; 1 by default. The scores do not depend on it. */
  threads?: number;
  onDownload?: OnDownload;
  /** Told once of each language pair whose scores are left as they were. By default it is a process warning. */
  warn?(message: string): void;
}

/** What a verifier needs of a pair. */
export interface Candidate extends Pick<MinedPair, 'kind' | 'score'> {
  source: Pick<PairSide, 'lang' | 'text'>;
  target: Pick<PairSide, 'lang' | 'text'>;
}

const languagesOf = ({ source, target }: Candidate): LanguagePair => ({ source: source.lang, target: target.lang });

/** What the encoder's evidence is weighed with. Across scripts the score so far errs low, which the encoder can make good. */
export function verifiedFeatures({ score, source, target }: Candidate, evidence: Features): Features {
  return { bias: 1, logit: logitOf(score), acrossScripts: Number(!shareScript(source.lang, target.lang)), ...evidence };
}

function scoreOf(candidate: Candidate, evidence: Features): number {
  return roundedScore(sigmoid(weighWith(defaultEncoderWeights[candidate.kind], verifiedFeatures(candidate, evidence))));
}

/** Scores candidates again with a multilingual encoder, which runs on a thread of its own. */
export class Verifier {
  private readonly warned = new Set<string>();

  private constructor(
    private readonly name: string,
    private readonly thread: Piscina,
    private readonly languages: Set<string> | undefined,
    private readonly warn: (message: string) => void,
  ) {}

  /** Takes a name on the Hugging Face hub, or a folder. It returns once the model has run. */
  static async open(nameOrFolder: string, options: VerifierOptions = {}): Promise<Verifier> {
    const { threads = 1, onDownload, warn = (message) => process.emitWarning(message) } = options;
    checkRuntime();
    const folder = await modelFolderOf(nameOrFolder, onDownload);
    const languages = await languagesInCard(folder);
    const { Piscina } = await import('piscina');
    const guard = new ExitGuard();
    const thread = new Piscina({
      filename: workerScript('encoder-worker').href,
      workerData: { folder, threads, guardState: guard.state },
      // A second job at hand keeps it busy while this thread mines.
      ...{ minThreads: 1, maxThreads: 1, concurrentTasksPerWorker: 2 },
    });
    // A thread that dies while idle is replaced, and the next job finds out whether the fault lasts.
    thread.on('error', () => {});
    process.on('exit', guard.onExit);
    thread.once('close', () => process.off('exit', guard.onExit));
    const verifier = new Verifier(nameOrFolder, thread, languages, warn);
    await verifier.run([]).catch(async (error: unknown) => {
      await verifier.close();
      throw error;
    });
    return verifier;
  }

  /** False if the model's card lists languages, and not both of these. */
  knows(languages: LanguagePair): boolean {
    const unknown = [languages.source, languages.target].find(
      (lang) => this.languages?.has(languageCode(lang) ?? baseLanguage(lang)) === false,
    );
    if (unknown) this.warnOnce(languages, `does not list ${named(unknown)}, so the pairs`);
    return unknown === undefined;
  }

  /** The encoder's features of each pair. A pair has none if a text has no words, mostly unknown ones, or thousands. */
  async evidenceOf(pairs: readonly TextPair[]): Promise<Features[]> {
    const jobs: Promise<Features[]>[] = [];
    for (let at = 0; at < pairs.length; at += PAIRS_A_JOB) jobs.push(this.run(pairs.slice(at, at + PAIRS_A_JOB)));
    return (await Promise.all(jobs)).flat();
  }

  /**
   * The candidates in their order, with new scores. The unlikely keep theirs, as do those that the encoder cannot read
   * and, given the settings that they were mined with, those of methods that are not judged.
   */
  async rescore<T extends Candidate>(candidates: readonly T[], settings?: ExtractSettings): Promise<T[]> {
    const wanted = candidates.filter(
      (each) =>
        each.score >= LEAST_VERIFIED && (!settings || isJudged(settings, each.kind)) && this.knows(languagesOf(each)),
    );
    const evidence = await this.evidenceOf(wanted.map(({ source, target }) => [source.text, target.text]));
    const rescored = new Map<T, T>();
    for (const [at, each] of wanted.entries()) {
      if (Object.keys(evidence[at]).length > 0) rescored.set(each, { ...each, score: scoreOf(each, evidence[at]) });
      else this.warnOnce(languagesOf(each), 'cannot read some texts, so those pairs');
    }
    return candidates.map((each) => rescored.get(each) ?? each);
  }

  /** Frees the model. An idle verifier does not keep the process alive. */
  close(): Promise<void> {
    return this.thread.close({ force: true });
  }

  private run(pairs: TextPair[]): Promise<Features[]> {
    return this.thread.run(pairs).catch((error: unknown) => {
      throw new Error(`The encoder ${this.name} failed: ${messageOf(error)}`, { cause: error });
    });
  }

  private warnOnce(languages: LanguagePair, reason: string): void {
    const pair = languagePairName(languages);
    if (this.warned.has(pair)) return;
    this.warned.add(pair);
    this.warn(`the encoder ${this.name} ${reason} of ${pair} keep their scores.`);
  }
}
