import type { Judgeable } from '../../../clean/judgeable.js';
import type { Verdicts } from '../../../clean/verdicts.js';
import { Learner } from '../../../learn/learner.js';
import type { Decision } from '../../../learn/trial.js';
import type { ModelUpdate } from '../../../model/model.js';
import type { MinedPair } from '../../../records/pairs.js';
import type { Count } from '../../../records/tally.js';
import type { LabelStore } from '../../labels/label-store.js';
import { noteOf, type Place } from '../headers.js';
import { modelReference, type ModelShelf, type PublishedModel } from '../model-shelf.js';
import type { Task, Work } from '../work.js';
import type { ModelSwitch } from './model-choice.js';

export interface LearnTaskState {
  lane: string;
  base: string;
  pairs: number;
  /** The last model published. */
  model: string;
  /** The latest decisions since then. */
  decisions: Decision[];
}

const MOST_DECISIONS = 20;

/** Learns from a language pair's kept pairs, publishes each model that passes its trial, and answers every round. */
export function learnTask(lane: string, shelf: ModelShelf, labels: LabelStore): Task {
  return {
    name: `learn.${lane}`,
    stage: 'learn',
    inputs: [{ topic: 'lessons' }],
    run: (work) => run(work, lane, shelf, labels),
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

async function run(work: Work<LearnTaskState>, lane: string, shelf: ModelShelf, labels: LabelStore): Promise<void> {
  const { own, count, journal, gauges } = work;
  const base = shelf.base(lane);
  const onDecision = (decision: Decision): void => {
    own.decisions = [...(own.decisions ?? []), decision].slice(-MOST_DECISIONS);
    work.context.logger.info({ languages: lane, ...decision }, `learnt model ${decision.verdict}`);
  };
  const learner = new Learner(base, { journal, count, onDecision });
  own.lane = lane;
  const state = await work.readState();
  // What was learnt on top of another model file does not apply to this one.
  if (own.base === base.id) learner.restore(state);
  else {
    for (const key of state.keys()) journal.delete(key);
    Object.assign(own, { base: base.id, pairs: 0, model: '', decisions: [] });
  }
  const lessons = work.cursor('lessons', 0, ({ key }) => key === lane);

  const publish = async (update: ModelUpdate): Promise<void> => {
    const { id } = base.withUpdate(update);
    const [{ writtenEnd }] = await work.context.stream.log.ranges('models');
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

  let applied: Verdicts | undefined;
  await work.repeat(async () => {
    if (!lessons.head) return;
    const verdicts = await labels.current();
    if (verdicts !== applied) applyToWaiting(learner, (applied = verdicts), count);
    while ((await work.hasRoom()) && lessons.head) {
      const record = work.take(lessons);
      const { signal, round, model = '' } = noteOf<Place>(record);
      if (signal === 'reset') {
        const published = model ? await shelf.published(model) : undefined;
        const applies = published?.base === base.id;
        learner.resetTo(applies ? (JSON.parse(published.update) as ModelUpdate) : undefined);
        [own.model, gauges.model] = applies ? [model, published.id] : ['', base.id];
        continue;
      }
      if (round !== undefined) {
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
        if (update) await publish(update);
      }
    }
  });
}
