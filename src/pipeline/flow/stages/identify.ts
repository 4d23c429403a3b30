import { defer, map } from 'rxjs';
import { isDeletion } from '../../../records/deletion.js';
import type { Document } from '../../../records/document.js';
import { Versions } from '../../../sources/versions.js';
import { mapValues, type Stage } from '../batch.js';
import { type Context, stateOf } from '../context.js';

/** Tells a document's newer version from its older one, and from another document under its id. Counts `documents`. */
export function identify(context: Context): Stage<Document> {
  return (batches) =>
    defer(() => {
      const versions = stateOf(context, 'versions', () => new Versions(context.journal));
      const see = (given: Document): Document[] => {
        const document = versions.identify(given);
        if (!isDeletion(given)) context.count(document ? 'documents' : 'dropped.prepare.older-version');
        return document ? [document] : [];
      };
      return batches.pipe(map((batch) => mapValues(batch, see)));
    });
}
