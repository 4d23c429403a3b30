import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { FileFeed, MOST_PAIRS } from '../../dashboard/file-feed.js';
import { LiveFeed } from '../../dashboard/live-feed.js';
import type { Warn } from '../../log/log.js';
import { labelsPathOf } from '../../pipeline/labels/label-store.js';
import { LogNotes } from '../../pipeline/serve/log-notes.js';
import { LogView } from '../../pipeline/serve/log-view.js';
import { UsageError } from '../../records/errors.js';
import { readManifest } from '../../sinks/export/manifest.js';
import { stateOfExport } from '../../sinks/export/state-link.js';
import { formatCount } from '../../text/format-count.js';
import { openStream } from '../config/stream-settings.js';
import { loadPairs } from './load.js';
import type { Opened } from './opened.js';

async function openState(folder: string, labels: string | undefined, say: Warn): Promise<Opened> {
  const stream = await openStream({ state: folder }, { topics: ['parallel'] });
  const facts = { name: folder, logFlags: `--state ${folder}`, hasSources: false, models: [] };
  const feed = new LiveFeed(new LogView(stream), { ...facts, isReview: true }, MOST_PAIRS);
  return {
    feed,
    labelsPath: labelsPathOf(folder),
    logNotes: new LogNotes(stream, labels, say).current,
    async load(stop) {
      await feed.load(stop);
      say(`Read ${formatCount(feed.store.added)} pairs.`);
    },
    close: () => (feed.sleep(), stream.close()),
  };
}

async function openExport(
  folder: string,
  hasDocuments: boolean,
  labels: string | undefined,
  say: Warn,
): Promise<Opened> {
  const { shards, dropped } = (await readManifest(join(folder, 'manifest.json')))!;
  // Either file of a Moses shard stands for both.
  const files = shards.map(({ files, languages }) => ({ path: join(folder, files[0].path), languages }));
  const present = files.filter(({ path }) => existsSync(path));
  const feed = new FileFeed(folder, hasDocuments, true);
  for (const [reason, amount] of Object.entries(dropped)) feed.count(`dropped.export.${reason}`, amount);
  const state = await stateOfExport(folder);
  const labelsPath = labelsPathOf(state ?? folder);
  if (!state || labels)
    feed.labelsAdvice = `To apply your labels, export to a new folder with --labels ${labels ?? labelsPath}.`;
  return {
    feed,
    labelsPath,
    async load(stop) {
      if (feed.labelsAdvice) say(feed.labelsAdvice);
      if (present.length < files.length)
        say(`paramine: ${files.length - present.length} of the ${files.length} shards are no longer in ${folder}.`);
      await loadPairs(feed, folder, present, stop);
    },
  };
}

export async function openFolder(
  folder: string,
  hasDocuments: boolean,
  labels: string | undefined,
  say: Warn,
): Promise<Opened> {
  if (existsSync(join(folder, 'log.mdb'))) {
    if (hasDocuments) throw new UsageError('A state folder has its documents. Leave out --documents.');
    return openState(folder, labels, say);
  }
  if (existsSync(join(folder, 'manifest.json'))) return openExport(folder, hasDocuments, labels, say);
  throw new UsageError(`${folder} is neither a state folder nor an export folder. Name one, or a file of pairs.`);
}
