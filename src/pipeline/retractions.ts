import type { Hindsight } from '../clean/selection.js';
import type { Warn } from '../log/log.js';
import type { Stream } from '../log/stream.js';
import { TopicTail } from '../log/topic-tail.js';
import { noteWithdrawal, type Withdrawal } from '../records/revision.js';

/** A record of the `retractions` topic. */
export interface Retraction {
  /** An id or a URL; or `PAIR` and a pair's id. */
  document: string;
  at?: string;
  reason?: string;
}

const PAIR = 'paramine:pair:';

export function retractionOfPair({ id, reason }: Withdrawal): Retraction {
  return { document: PAIR + id, at: new Date().toISOString(), reason };
}

/** Follows `retractions`. A document's is permanent; a pair's latest record says whether it stands. */
export class Retractions {
  private readonly retracted = new Set<string>();
  private readonly withdrawn = new Set<string>();
  private readonly tail: TopicTail<Retraction>;

  constructor(stream: Stream, warn: Warn) {
    this.tail = new TopicTail(stream, 'retractions', warn, {
      unread: 'retracts nothing',
      remedy: 'Retract those again.',
    });
  }

  async current(): Promise<Required<Pick<Hindsight, 'retracted' | 'withdrawn'>>> {
    const { retracted, withdrawn } = this;
    for await (const { document, reason } of this.tail.news()) {
      if (!document.startsWith(PAIR)) retracted.add(document);
      else noteWithdrawal(withdrawn, { id: document.slice(PAIR.length), reason: reason as Withdrawal['reason'] });
    }
    return { retracted, withdrawn };
  }
}
