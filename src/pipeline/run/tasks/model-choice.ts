import type { Cursor } from '../../../log/cursor.js';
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

/** Which model a `pair` task uses at each point of `documents`, by the rule in rounds.ts. */
export class ModelChoice {
  private readonly switches: Cursor | undefined;

  /** `roundDocuments` is undefined while learning is off; the last model learnt then stays in use. */
  constructor(
    private readonly work: Work,
    readonly state: Partial<ChoiceState>,
    lane: string,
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

  /** Whether the model for the next document is known. */
  async settle(): Promise<boolean> {
    const { state } = this;
    while (this.switches?.head) {
      const chosen = await this.work.decode<ModelSwitch>(this.switches.take());
      if (chosen) state.switches = { ...state.switches, [chosen.round]: chosen.model };
    }
    const { awaited, switches = {} } = state;
    if (awaited === undefined) return true;
    if (switches[awaited] === undefined) return false;
    state.learnt = switches[awaited];
    state.switches = Object.fromEntries(Object.entries(switches).filter(([round]) => Number(round) > awaited));
    state.awaited = undefined;
    return true;
  }
}
