import type { Verifier } from '../encoder/verifier.js';
import type { KafkaSettings } from '../log/kafka/connection.js';
import { ROUND_DOCUMENTS } from '../learn/sample.js';
import { Model } from '../model/model.js';
import { UsageError } from '../records/errors.js';
import type { Count } from '../records/tally.js';
import { languagePairName, parseLanguagePair } from '../text/language-tag.js';
import { expectArgument, expectModel } from './arguments.js';
import type { OwnOperators } from './flow/own-operators.js';
import { isPattern, isWantedBy } from './language-pairs.js';
import { logDefaults, type MiningOptions, withDefaults } from './settings.js';
import { type Logger, stageNames } from './run/task.js';

export interface MineLogOptions extends Pick<MiningOptions, 'settings'> {
  /** One for each language pair. */
  models?: Model[];
  /** Language pairs with no model, such as `es-en`, `*-en` or `*-*`. They teach themselves, which turns learning on. */
  langs?: string[];
  /** An encoder that scores the candidates again, from `Verifier.open`. */
  verifier?: Verifier;
  /** The folder of the embedded log; or else Kafka. */
  state?: string;
  kafka?: Pick<KafkaSettings, 'brokers'> & Partial<KafkaSettings>;
  /** Operators of your own, to go between the stages. Their output and state are committed with the stage's. */
  operators?: OwnOperators;
  /** How many worker threads mine; by default there are none. */
  workers?: number;
  shards?: number;
  preparers?: number;
  /** Turns learning on: the model may change after each round of this many documents. */
  roundDocuments?: number;
  /** It ends when what the log holds is dealt with, or else at `signal`. */
  untilIdle?: boolean;
  signal?: AbortSignal;
  /** Told of each count once it is committed. */
  count?: Count;
  /** Such as pino's. By default warnings go to standard error. */
  logger?: Logger;
}

const say = (fields: object, message: string): void => console.error(`paramine: ${message}`, fields);

/** What the command `run` does, without its live sources and its server: mines a log's input topics, exactly once. */
export async function mineLog(options: MineLogOptions): Promise<void> {
  const { state, kafka, operators, verifier, workers = 1, shards = 1, preparers, count } = options;
  const {
    untilIdle = false,
    signal = new AbortController().signal,
    logger = { info() {}, warn: say, error: say },
  } = options;
  if (!state === !kafka) throw new UsageError('Give mineLog either state or kafka.');
  const trained = options.models ?? [];
  expectArgument(Array.isArray(trained), 'models', 'a list of models', trained);
  for (const model of trained) expectModel(model, 'each of models');
  const asked = [...new Set(options.langs)].map((pair) => parseLanguagePair(pair, true));
  const patterns = asked.filter(isPattern);
  const untrained = asked.filter(
    (pair) => !isPattern(pair) && !trained.some(({ languages }) => isWantedBy([pair], languages)),
  );
  const [models, unseeded] = [[...trained, ...untrained.map(Model.empty)], untrained.map(languagePairName)];
  if (models.length + patterns.length === 0)
    throw new UsageError('Give mineLog a model for each language pair, or langs.');
  const { roundDocuments = unseeded.length + patterns.length > 0 ? ROUND_DOCUMENTS : undefined } = options;
  const settings = withDefaults(options.settings);
  const [{ Stream }, { Pipeline }] = await Promise.all([import('../log/stream.js'), import('./run/pipeline.js')]);
  const { sessionTimeoutMs, connectTimeoutMs, maxRecordBytes, idleFlushMs, timeoutMs } = logDefaults;
  const location = state ?? { prefix: '', sessionTimeoutMs, connectTimeoutMs, ...kafka! };
  const stream = await Stream.open({ location }, (message) => logger.warn({}, message));
  try {
    const plan = {
      ...{ models, settings, operators, verifier, shards, preparers, roundDocuments, untilIdle, maxRecordBytes },
      ...{ patterns, unseeded, stages: stageNames, sources: [], idleFlushMs: untilIdle ? Infinity : idleFlushMs },
    };
    const pipeline = await Pipeline.create(stream, plan, { threads: workers > 1 ? workers : 0, timeoutMs }, logger);
    pipeline.onCommit(({ tally }) => Object.entries(tally).forEach(([name, amount]) => count?.(name, amount)));
    await pipeline.run(signal).finally(() => pipeline.close());
  } finally {
    await stream.close();
  }
}
