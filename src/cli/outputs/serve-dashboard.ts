import type { FastifyInstance } from 'fastify';
import { isLoopback, needsToken, type Access } from '../../dashboard/guard.js';
import { LabelFile } from '../../dashboard/label-file.js';
import { LiveFeed } from '../../dashboard/live-feed.js';
import { mountDashboard } from '../../dashboard/mount.js';
import type { StreamSettings } from '../../log/stream.js';
import { labelsPathOf } from '../../pipeline/labels/label-store.js';
import { LogNotes } from '../../pipeline/serve/log-notes.js';
import type { PipelineView } from '../../pipeline/serve/view.js';
import { languagePairName } from '../../text/language-tag.js';

export interface DashboardSettings extends Access {
  labels?: string;
  onLabel?(): Promise<void>;
  location: StreamSettings['location'];
}

/** Puts the page on the server of `run`. Nothing is read for it until a browser asks. */
export function serveDashboard(app: FastifyInstance, view: PipelineView, settings: DashboardSettings): void {
  const { host, token, location, onLabel } = settings;
  const { plan, logger } = view.pipeline;
  // Not a failure: probes and scrapers need such an address, and no page.
  if (!token && !isLoopback(host)) logger.warn({ reason: needsToken }, 'the dashboard is off');
  const isFolder = typeof location === 'string';
  const name = isFolder ? location : location.brokers.join(',');
  const feed = new LiveFeed(view, {
    name,
    logFlags: `${isFolder ? '--state' : '--brokers'} ${name}`,
    hasSources: plan.sources.length > 0,
    models: plan.models.map(({ id, languages }) => ({ id, languages: languagePairName(languages) })),
  });
  const path = settings.labels ?? labelsPathOf(location);
  const labels = LabelFile.opener(path, (problem) => logger.warn(problem, 'skipped a label'));
  const notes = new LogNotes(view.pipeline.stream, path, (reason) =>
    logger.warn({ reason }, 'the page passed over a record'),
  );
  mountDashboard(app, { host, token, feed, labels, logNotes: notes.current, onLabel });
  app.addHook('preClose', async () => feed.sleep());
}
