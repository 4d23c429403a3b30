import type { Stream } from '../../log/stream.js';
import { recordsIn, stretchesOf } from '../../log/stretch.js';
import { dayMs } from '../../log/topics.js';
import { Model } from '../../model/model.js';
import { isDeletion } from '../../records/deletion.js';
import type { ReportProblem } from '../../records/errors.js';
import { languagesOf } from '../../records/pairs.js';
import { withoutReplacing } from '../../records/replacement.js';
import type { Count } from '../../records/tally.js';
import { hostListOf } from '../../text/hosts.js';
import { languagePairName } from '../../text/language-tag.js';
import { Retractions } from '../retractions.js';
import type { LabelStore } from '../labels/label-store.js';
import { minePrepared, type MineDocumentsOptions } from '../mine-documents.js';
import { inputTopics } from '../run/inputs.js';
import { ModelShelf } from '../run/model-shelf.js';
import { pairsFoundIn, pairTasksOf, type Plan } from '../run/plan.js';
import { stageNames, type Logger } from '../run/task.js';
import { readStatus } from '../serve/status.js';
import type { ThreadOptions } from '../threads/threads.js';
import { catchUp } from './catch-up.js';
import { EarlierPairs } from './earlier-pairs.js';
import { heldDocuments, preparedIn, type Held } from './held-documents.js';
import { Sender } from './sender.js';

export interface RemineOptions {
  labels: LabelStore;
  threads: ThreadOptions;
  logger: Logger;
  /** Of the pass over the documents. */
  count: Count;
  report: ReportProblem;
  onSuspects?: MineDocumentsOptions['onSuspects'];
}

/** When the oldest document that the log holds was written, less a day for clocks that differ. */
async function heldSinceMs({ log }: Stream): Promise<number> {
  let oldestMs = Infinity;
  for (const topic of ['documents', ...Object.values(inputTopics)]) {
    for (const stretch of await stretchesOf(log, topic)) {
      for await (const { writtenAtMs } of recordsIn(log, stretch)) {
        oldestMs = Math.min(oldestMs, writtenAtMs);
        break;
      }
    }
  }
  return oldestMs - dayMs;
}

/** What learning has made of this model file, if the pipeline is using that. */
async function modelInUse(stream: Stream, base: Model): Promise<Model> {
  const lane = languagePairName(base.languages);
  const { choice } =
    (await pairTasksOf(stream)).find(({ own }) => own.lane === lane && own.base === base.id)?.own ?? {};
  return new ModelShelf(stream, [base]).get(lane, choice?.pinned ?? choice?.learnt);
}

async function replay(stream: Stream, plan: Plan, model: Model, earlier: EarlierPairs, options: RemineOptions) {
  const { count, report, logger, onSuspects } = options;
  const { settings, models, patterns, maxRecordBytes, verifier } = plan;
  const retractions = await new Retractions(stream, (message) => logger.warn({}, message)).current();
  const retracted = new Set<string | undefined>(retractions.retracted);
  const [stretch] = await stretchesOf(stream.log, 'documents');
  const languages = languagesOf(models, patterns);
  const hosts = hostListOf(settings.clean.excludedHosts);

  async function* wanted(): AsyncGenerator<Held> {
    for await (const held of heldDocuments(stream, stretch, { languages, models, settings, maxRecordBytes, report })) {
      if (held === 'flush' || isDeletion(held)) yield held;
      else if (retracted.has(held.id) || retracted.has(held.url)) count('dropped.prepare.retracted');
      else if (hosts.holds(held)) count('dropped.prepare.excluded-host');
      else yield (count('documents'), held);
    }
  }
  const sender = new Sender(stream, {
    lane: languagePairName(model.languages),
    learn: plan.roundDocuments ? true : undefined,
  });
  await minePrepared(wanted(), {
    ...{ model, verifier, count, report, onSuspects, workers: Math.max(1, options.threads.threads) },
    settings,
    waitPairs: Infinity,
    retract(post) {
      if (!retracted.has(post)) sender.retract(post);
      retracted.add(post);
    },
    async onPairs(pairs) {
      for (const pair of pairs) {
        if (earlier.holds(pair)) count('mined-before');
        // What it replaces is for `dedup` to say, which knows what has gone out.
        else if (!retracted.has(pair.source.doc) && !retracted.has(pair.target.doc))
          await sender.add(withoutReplacing(pair));
      }
    },
  });
  await sender.end(async function* () {
    const [{ end }] = await stretchesOf(stream.log, 'documents');
    yield* preparedIn(stream, { ...stretch, from: stretch.end, end }, report);
  });
}

/**
 * Mines the documents that the log holds again, and adds what is new to `parallel`. Gives the number of new pairs.
 *
 * It keeps no place of its own. Whatever an earlier call sent has reached `parallel` before this one reads that
 * topic, so after a kill the same call does the same work and sends only the rest.
 */
export async function remine(stream: Stream, given: Plan, options: RemineOptions): Promise<number> {
  const modelsNow = async (): Promise<Model[]> => [
    ...given.models,
    ...(await pairsFoundIn(stream, given)).map(Model.empty),
  ];
  const lanes = (await modelsNow()).map(({ languages }) => languagePairName(languages));
  const window = (await pairTasksOf(stream)).find(({ own }) => lanes.includes(own.lane!));
  const stages = stageNames.filter((stage) => stage !== 'sources');
  const plan: Plan = {
    ...{ ...given, stages, labels: options.labels, shards: window?.own.shards ?? given.shards },
    ...{ sources: [], untilIdle: true, idleFlushMs: Infinity },
  };
  const keptAgain = async (): Promise<number> => (await readStatus(stream.log)).tally['kept-again'] ?? 0;
  const before = await keptAgain();
  await catchUp(stream, plan, ['prepare', 'pair', 'extract', 'dedup'], options);
  const earlier = await EarlierPairs.read(stream, await heldSinceMs(stream), await options.labels.current());
  for (const base of await modelsNow()) await replay(stream, plan, await modelInUse(stream, base), earlier, options);
  await catchUp(stream, plan, ['dedup'], options);
  return (await keptAgain()) - before;
}
