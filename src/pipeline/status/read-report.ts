import type { Checkpoint } from '../../log/log.js';
import type { Stream } from '../../log/stream.js';
import { OPTED_OUT } from '../../records/pairs.js';
import { countInto, countsUnder, type Tally, yieldOf } from '../../records/tally.js';
import type { Names } from '../../sources/live/names.js';
import { hasTurnedUp } from '../language-pairs.js';
import { sourceHealthOf, untried, type TaskSourceHealth } from '../run/source-health.js';
import type { TaskData } from '../run/task.js';
import type { PairTaskState } from '../run/tasks/pair-task.js';
import { censusIn, type PrepareTaskState } from '../run/tasks/prepare-task.js';
import { sourceTaskName } from '../run/tasks/source-task.js';
import { suspectsIn } from '../suspected-sites.js';
import { readDeadLetters } from './dead-letters.js';
import { readDocuments } from './documents.js';
import { timeOf, type ModelReport, type Report, type SourceReport, type StageReport } from './report.js';
import { visitLatest } from './scan.js';
import { isRunning, readStage, stageInputs } from './stages.js';

type Checkpoints = ReadonlyMap<string, Checkpoint>;

export const topicsRead = ['checkpoints', 'parallel', 'dead-letters', ...Object.values(stageInputs).flat()];

const dataOf = <Own>(checkpoint: Checkpoint | undefined): Partial<TaskData<Own>> => checkpoint?.data ?? {};

function modelsOf(checkpoints: Checkpoints): ModelReport[] {
  const models = new Map<string, ModelReport>();
  for (const [task, checkpoint] of checkpoints) {
    const { own: { lane, base = '', choice } = {}, gauges = {} } = dataOf<PairTaskState>(checkpoint);
    if (!task.startsWith('pair.') || !lane) continue;
    models.set(lane, {
      ...{ languages: lane, id: gauges.model ?? base, base, pinned: choice?.pinned !== undefined },
      awaitedRound: choice?.awaited ?? null,
      windowDocuments: Math.max(models.get(lane)?.windowDocuments ?? 0, gauges.size ?? 0),
      watermark: timeOf(gauges.watermarkMs),
    });
  }
  return [...models.values()];
}

/** Those with a record, and those in the config that have none yet. */
function sourcesOf(recorded: TaskSourceHealth[], configured: Names[]): SourceReport[] {
  const missing = configured
    .map(({ source, key, name }) => ({ ...untried(sourceTaskName({ name: source }), name), key }))
    .filter(({ task, key }) => !recorded.some((other) => other.task === task && other.key === key));
  const kept = recorded.filter(({ task, key }) => key !== undefined || !missing.some((other) => other.task === task));
  return [...kept, ...missing].map(({ name, state, items, waiting = 0, lists = null, lastError, ...times }) => ({
    ...{ name, state, since: timeOf(times.sinceMs), lastSuccessAt: timeOf(times.lastSuccessMs) },
    lastError: lastError ? { at: timeOf(lastError.atMs), cause: lastError.cause, message: lastError.message } : null,
    ...{ items, lastItemAt: timeOf(times.lastItemMs), waiting, nextTryAt: timeOf(times.nextTryMs), lists },
  }));
}

/** Reads the whole pipeline from the log alone, without taking a task from any process. */
export async function readReport(stream: Stream, configured: Names[] = []): Promise<Report> {
  const { log } = stream;
  const running = await log.runningTasks();
  const checkpoints = new Map(await log.checkpoints());
  const tally: Tally = {};
  for (const { tally: counts, own } of [...checkpoints.values()].map(dataOf<PrepareTaskState>))
    for (const [name, amount] of Object.entries({ ...counts, ...own?.optedOut })) countInto(tally)(name, amount);

  const health = sourceHealthOf(checkpoints, running);
  const sources = sourcesOf(health, configured);
  const stages: StageReport[] = [];
  if (sources.length > 0) {
    const timesMs = health.map(
      ({ task, key, lastItemMs }) => (key ? lastItemMs : checkpoints.get(task)!.committedAtMs) ?? 0,
    );
    const lag = sources.reduce((sum, { waiting }) => sum + waiting, 0);
    stages.push({
      name: 'sources',
      running: isRunning('sources', running),
      lag,
      oldestWaitingAt: null,
      lastProgressAt: timeOf(Math.max(...timesMs)),
    });
  }
  for (const name of Object.keys(stageInputs) as (keyof typeof stageInputs)[]) {
    const stage = await readStage(log, name, checkpoints, running);
    if (name !== 'learn' || stage.running || stage.lag > 0 || stage.lastProgressAt) stages.push(stage);
  }

  const models = modelsOf(checkpoints);
  const mined = models.flatMap(({ languages }) => languages.split('-'));
  const counted = [...checkpoints].flatMap(([task, checkpoint]) =>
    task.split('.')[0] === 'prepare' ? [dataOf<PrepareTaskState>(checkpoint).own?.languages ?? {}] : [],
  );
  let lastPairMs = 0;
  await visitLatest(log, 'parallel', 50, ({ writtenAtMs }) => void (lastPairMs = Math.max(lastPairMs, writtenAtMs)));
  const { documents = 0, sentences = 0, fragments = 0, kept = 0 } = tally;
  const byLanguage = await readDocuments(log, documents, mined, counted);
  const tasks = [...checkpoints].map(([name, checkpoint]) => ({ name, ...dataOf<PrepareTaskState>(checkpoint) }));
  const census = tasks.some(({ own }) => own?.census) && censusIn(checkpoints);
  const isPassedOver = (lang: string): boolean => census && !hasTurnedUp(census, lang) && !mined.includes(lang);
  return {
    ...{ at: new Date().toISOString(), running: running ? running.length > 0 : null, stages },
    documents: {
      ...byLanguage,
      summariesOnly: tally['summaries-only'] ?? 0,
      evictedEarly: tally['evicted-early'] ?? 0,
    },
    languagePairs: models.map(({ languages, id }) => ({
      ...{ languages, documents: languages.split('-').map((lang) => byLanguage.byLanguage[lang]) },
      ...{ ...yieldOf(languages, tasks), model: id },
    })),
    passedOver: Object.fromEntries(Object.entries(byLanguage.byLanguage).filter(([lang]) => isPassedOver(lang))),
    pairs: {
      ...{ documentPairs: tally['document-pairs'] ?? 0, sentences, fragments, kept },
      ...{ retractedPosts: tally['retracted-posts'] ?? 0, lastAt: timeOf(lastPairMs) },
    },
    drops: Object.fromEntries(countsUnder('dropped', tally)),
    optedOut: Object.fromEntries(countsUnder(OPTED_OUT, tally)),
    ...{ deadLetters: await readDeadLetters(stream), models, sources, suspectedSites: suspectsIn(checkpoints) },
  };
}
