import { identity, NEVER, type Observable, pipe } from 'rxjs';
import type { Document, InputDocument } from '../../records/document.js';
import type { DocumentPair, MinedPair } from '../../records/pairs.js';
import type { Stage } from './batch.js';
import type { Context } from './context.js';
import { own } from './own-operators.js';
import { choose } from './stages/choose.js';
import { clean } from './stages/clean.js';
import { dedup } from './stages/dedup.js';
import { describe } from './stages/describe.js';
import { flushWhenIdle } from './stages/flush-when-idle.js';
import { identify } from './stages/identify.js';
import { pair } from './stages/pair.js';
import { prepare } from './stages/prepare.js';
import { propose } from './stages/propose.js';
import { screen } from './stages/screen.js';
import { spot } from './stages/spot.js';
import { verify } from './stages/verify.js';

/** The places where the stream may pass through a topic, and what it holds there. */
export interface Topics {
  inputs: InputDocument;
  documents: Document;
  'document-pairs': DocumentPair;
  mined: MinedPair[];
  parallel: MinedPair;
}

export type Via = <Topic extends keyof Topics>(topic: Topic) => Stage<Topics[Topic]>;

/** The whole of mining. Every runner runs this, and differs only in what it does at each `via`. */
function topology(context: Context, via: Via): Stage<InputDocument, MinedPair> {
  return pipe(
    via('inputs'),
    pipe(prepare(context), identify(context), own(context, 'documents'), flushWhenIdle(context)),
    via('documents'),
    pipe(screen(context), describe(context), pair(context), own(context, 'documentPairs')),
    via('document-pairs'),
    pipe(propose(context), clean(context), verify(context)),
    via('mined'),
    pipe(own(context, 'candidates'), spot(context), choose(context), dedup(context), own(context, 'pairs')),
    via('parallel'),
  );
}

/**
 * The part of the topology from one topic to another, with `taps` at the topics before its end. A stage does nothing until it
 * is subscribed to, so those outside the part never start.
 */
export function between<From extends keyof Topics, To extends keyof Topics>(
  from: From,
  to: To,
  context: Context,
  taps: { [Topic in keyof Topics]?: Stage<Topics[Topic]> } = {},
): Stage<Topics[From], Topics[To]> {
  return (source) => {
    let end: unknown;
    const via = (topic: keyof Topics) => (upstream: Observable<never>) => {
      if (topic === to) end = upstream;
      return (taps[topic] ?? identity)(topic === from ? (source as Observable<never>) : upstream);
    };
    NEVER.pipe(topology(context, via as Via));
    return end as ReturnType<Stage<Topics[From], Topics[To]>>;
  };
}
