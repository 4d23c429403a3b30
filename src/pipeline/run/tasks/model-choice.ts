import type { Cursor } from '../../../log/cursor.js';
import { doubtAfterMs, Passage, throughExtract } from '../passage.js';
import type { TaskData } from '../task.js';
import type { Work } from '../work.js';

/** schemas/model-switch.avsc */
export interface ModelSwitch {
  languages: string;
  round: number;
  model: string;
}

/** Models are named as `ModelShelf` names them; the empty name is the base model. */
export interface ChoiceState {
  /** The model of the last round adopted. */
  learnt: string;
  /** Set by a roll-back, and then stronger than `learnt`. */
  pinned: string;
  /** Documents in the round under way, and rounds ended. */
  documents: number;
  rounds: number;
  /** The round that ended last, while learning has stayed on. */
  lastRound: number;
  /** No document is read until this round's model is known. */
  awaited: number;
  /** What `learn` chose, by round, until it is adopted. */
  switches: Record<number, string>;
}

/** What we need of another shard's own state. */
interface ShardRounds {
  lane: string;
  shards: number;
  choice: Partial<ChoiceState>;
}

/** Which model a `pair` task uses at each point of `documents`, by the rule in rounds.ts. */
export class ModelChoice {
  private readonly switches: Cursor | undefined;
  private doubt: { round: number; sinceMs: number; passage?: Passage } | undefined;

  /** `roundDocuments` is undefined while learning is off; the last model learnt then stays in use. */
  constructor(
    private readonly work: Work,
    readonly state: Partial<ChoiceState>,
    private readonly lane: string,
    private readonly roundDocuments: number | undefined,
  ) {
    if (roundDocuments) this.switches = work.cursor('model-switches', 0, ({ key }) => key === lane);
    else state.awaited = state.lastRound = undefined;
  }

  get model(): string {
    return this.state.pinned ?? this.state.learnt ?? '';
  }

  /** Holds to a model, or with none lets learning choose again. A round that ended before a roll-back is void. */
  pin(model: string | undefined): void {
    this.state.pinned = model;
    if (model !== undefined) Object.assign(this.state, { learnt: model, lastRound: undefined });
  }

  /** Counts a document. Returns the number of the round that it ends, if it ends one. */
  countDocument(): number | undefined {
    const { state, roundDocuments } = this;
    if (!roundDocuments || (state.documents = (state.documents ?? 0) + 1) < roundDocuments) return undefined;
    state.documents = 0;
    state.awaited = state.lastRound;
    return (state.lastRound = state.rounds = (state.rounds ?? 0) + 1);
  }

  /** Ends the round under way at once, and has its own model awaited. Returns its number. */
  endRound(): number {
    const { state } = this;
    [state.documents, state.lastRound] = [0, undefined];
    return (state.awaited = state.rounds = (state.rounds ?? 0) + 1);
  }

  /** Whether the model for the next document is known. */
  async settle(): Promise<boolean> {
    const { state } = this;
    while (this.switches?.head) {
      const chosen = await this.work.decode<ModelSwitch>(this.switches.take());
      if (chosen) state.switches = { ...state.switches, [chosen.round]: chosen.model };
    }
    const { awaited, switches = {} } = state;
    if (awaited === undefined) return true;
    if (switches[awaited] !== undefined) state.learnt = switches[awaited];
    else if (!(await this.isLost(awaited))) return false;
    else this.work.count('dropped.pair.expired-round');
    state.switches = Object.fromEntries(Object.entries(switches).filter(([round]) => Number(round) > awaited));
    state.awaited = undefined;
    return true;
  }

  /** Whether retention removed the round's end, or the answer to it, on the way. The model in use then stays. */
  private async isLost(round: number): Promise<boolean> {
    const { work, lane, switches } = this;
    const { log } = work.context.stream;
    if (this.doubt?.round !== round) this.doubt = { round, sinceMs: performance.now() };
    const { doubt } = this;
    work.wakeIn(doubtAfterMs);
    if (doubt.passage) return (await doubt.passage.isOver()) && !switches!.head;
    if (performance.now() - doubt.sinceMs < doubtAfterMs) return false;
    // Any shard may be the one that ends the rounds, so all must have committed the end of this one.
    const shards = [...(await log.checkpoints())]
      .filter(([task]) => task.startsWith('pair.'))
      .map(([, { data }]) => (data as unknown as TaskData<ShardRounds>).own)
      .filter((own) => own.lane === lane);
    if (shards.length === shards[0]?.shards && shards.every(({ choice }) => (choice?.rounds ?? 0) >= round)) {
      const legs = [
        throughExtract,
        { topic: 'mined', readerOf: () => `dedup.${lane}` },
        { topic: 'lessons', readerOf: () => `learn.${lane}` },
      ];
      doubt.passage = new Passage(log, legs, 'model-switches', [switches!]);
    }
    doubt.sinceMs = performance.now();
    return false;
  }
}
