import type { Document, InputDocument } from '../../../records/document.js';
import { opened } from '../../threads/jobs.js';
import type { Stage } from '../batch.js';
import { type Context, refuse } from '../context.js';
import { inThreads } from './in-threads.js';

/** Gives each document plain text, a language, an id and its tokens. */
export function prepare(context: Context): Stage<InputDocument, Document> {
  return inThreads(context, {
    kind: 'prepare',
    size: 16,
    pack: (document: InputDocument) => ({ document, languages: context.languages }),
    unpack(outcome, { id, url }, origin) {
      if (outcome!.failure)
        return refuse(context, 'prepare', `document ${id ?? url ?? 'with no id'}`, outcome!.failure, origin);
      for (const [name, amount] of Object.entries(outcome!.output.tally)) context.count(name, amount);
      return outcome!.output.parcels.map(opened);
    },
  });
}
