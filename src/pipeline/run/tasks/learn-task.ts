import type { Judgeable } from '../../../clean/judgeable.js';
import type { Verdicts } from '../../../clean/verdicts.js';
import { Learner } from '../../../learn/learner.js';
import { FEW_TRANSLATIONS } from '../../../learn/sample.js';
import type { Decision } from '../../../learn/trial.js';
import type { MinedPair } from '../../../records/pairs.js';
import type { Count } from '../../../records/tally.js';
import type { LabelStore } from '../../labels/label-store.js';
import { teach, type TeachingOptions } from '../../threads/teaching-thread.js';
import { noteOf, type Offsets, type Place } from '../headers.js';
import {
  modelReference,
  type ModelShelf,
  type PublishedModel,
  type PublishedUpdate,
  updateOfTaught,
} from '../model-shelf.js';
import type { Task, Work } from '../work.js';
import type { ModelSwitch } from './model-choice.js';
import { readSample } from './sample-reader.js';

export interface LearnTaskState {
  lane: string;
  base: string;
  pairs: number;
  /** The last model published. */
  model: string;
  /** The latest decisions since then. */
  decisions: Decision[];
  /** The self-taught model that learning goes on from. */
  taught: string;
  hasSaidTooLittle: boolean;
}

export interface LearnTaskSettings {
  lane: string;
  shelf: ModelShelf;
  labels: LabelStore;
  shared: TeachingOptions;
}

const MOST_DECISIONS = 20;

/** Learns from a language pair's kept pairs, publishes each model that passes its trial, and answers every round. */
export function learnTask(settings: LearnTaskSettings): Task {
  return {
    name: `learn.${settings.lane}`,
    stage: 'learn',
    inputs: [{ topic: 'lessons' }],
    run: (work) => run(work, settings),
  };
}

/** The pair, or its correction; nothing if it was judged to be less than parallel. */
function lessonOf<Pair extends Judgeable>(mined: Pair, verdicts: Verdicts): Pair | undefined {
  const { verdict = 'parallel', pair, isCorrected } = verdicts.apply(mined);
  return isCorrected || verdict === 'parallel' ? pair : undefined;
}

/** A pair is nearly always judged after it has come, while it waits for its batch to fill. */
function applyToWaiting(learner: Learner, verdicts: Verdicts, count: Count): void {
  learner.revise((texts, id) => {
    const waiting = { id, source: { text: texts[0] }, target: { text: texts[1] } };
    const lesson = lessonOf(waiting, verdicts);
    if (!lesson) count('lessons-judged-out');
    return lesson === waiting ? texts : lesson && [lesson.source.text, lesson.target.text];
  });
}

async function run(work: Work<LearnTaskState>, { lane, shelf, labels, shared }: LearnTaskSettings): Promise<void> {
  const { own, count, journal, gauges } = work;
  const { stream, logger, signal: stop } = work.context;
  const base = shelf.base(lane);
  const onDecision = (decision: Decision): void => {
    own.decisions = [...(own.decisions ?? []), decision].slice(-MOST_DECISIONS);
    logger.info({ languages: lane, ...decision }, `learnt model ${decision.verdict}`);
  };
  const learner = new Learner(await shelf.get(lane, own.base === base.id ? own.taught : undefined), {
    journal,
    count,
    onDecision,
  });
  own.lane = lane;
  const state = await work.readState();
  // What was learnt on top of another model file does not apply to this one.
  if (own.base === base.id) learner.restore(state);
  else {
    for (const key of state.keys()) journal.delete(key);
    Object.assign(own, { base: base.id, pairs: 0, model: '', decisions: [], taught: undefined });
  }
  const lessons = work.cursor('lessons', 0, ({ key }) => key === lane);

  const publish = async (update: PublishedUpdate): Promise<void> => {
    const { id } = learner.latest;
    const [{ writtenEnd }] = await stream.log.ranges('models');
    const published: PublishedModel = {
      id,
      languages: lane,
      base: base.id,
      pairs: own.pairs!,
      update: JSON.stringify({ ...update, decisions: own.decisions }),
    };
    await work.emit('models', published, { key: lane });
    own.decisions = [];
    own.model = modelReference(id, writtenEnd);
    gauges.model = id;
  };

  const teachFrom = async (sample: Offsets): Promise<void> => {
    const taught = await teach(base, await readSample(stream, sample, base.languages), shared, stop);
    const { translations } = taught;
    if (learner.startFrom(taught)) {
      await publish(await updateOfTaught(taught.model));
      own.taught = own.model;
      const remedy = shared.settings.clean.dedup ? 'for earlier posts' : 'for earlier documents';
      logger.info({ languages: lane, translations, remedy: `Use remine ${remedy}.` }, 'self-taught model published');
    }
    if (translations >= FEW_TRANSLATIONS || own.hasSaidTooLittle) return;
    own.hasSaidTooLittle = true;
    const remedy = 'Expect few pairs until more text has come, or give a --model from "paramine train".';
    logger.warn({ languages: lane, translations, remedy }, 'too little to learn from so far');
  };

  const resetTo = async (model: string): Promise<void> => {
    const published = model ? await shelf.published(model) : undefined;
    const update = published?.base === base.id ? (JSON.parse(published.update) as PublishedUpdate) : undefined;
    own.taught = update?.taught ? model : update?.over;
    learner.resetTo(update?.taught ? undefined : update, await shelf.get(lane, own.taught));
    [own.model, gauges.model] = [update ? model : '', learner.latest.id];
  };

  let applied: Verdicts | undefined;
  await work.repeat(async () => {
    if (!lessons.head) return;
    const verdicts = await labels.current();
    if (verdicts !== applied) applyToWaiting(learner, (applied = verdicts), count);
    while ((await work.hasRoom()) && lessons.head) {
      const record = work.take(lessons);
      const { signal, round, sample, model = '' } = noteOf<Place>(record);
      if (signal === 'reset') {
        await resetTo(model);
        continue;
      }
      if (round !== undefined) {
        if (sample) await teachFrom(sample);
        await work.emit('model-switches', { languages: lane, round, model: own.model! } satisfies ModelSwitch, {
          key: lane,
        });
        continue;
      }
      for (const mined of (await work.decode<{ pairs: MinedPair[] }>(record))?.pairs ?? []) {
        own.pairs!++;
        const pair = lessonOf(mined, verdicts);
        if (!pair) count('lessons-judged-out');
        const update = pair && learner.add(pair);
        if (update) await publish({ ...update, over: own.taught });
      }
    }
  });
}
