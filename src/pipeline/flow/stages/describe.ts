import { offerVectors } from '../../../pair/vectors.js';
import type { Document } from '../../../records/document.js';
import { isInLanguages } from '../../../records/pairs.js';
import { parcelOf } from '../../threads/jobs.js';
import type { Stage } from '../batch.js';
import { type Context, refuse } from '../context.js';
import { inThreads } from './in-threads.js';

/** Makes the vectors of articles ahead of `pair`, which has one thread and would otherwise make them itself. */
export function describe(context: Context): Stage<Document> {
  return inThreads(context, {
    kind: 'describe',
    size: 16,
    pack: (document: Document, { languages }) =>
      document.kind === 'article' && !document.link && isInLanguages(document, languages)
        ? parcelOf(document)
        : undefined,
    unpack(outcome, document, origin) {
      if (outcome?.failure) return refuse(context, 'pair', `document ${document.id}`, outcome.failure, origin);
      if (outcome) offerVectors(origin.model ?? context.models[0], document, outcome.output);
      return [document];
    },
  });
}
