import { readFile } from 'node:fs/promises';
import type { FastifyError, FastifyInstance, FastifyReply } from 'fastify';
import { packageRoot } from '../records/package.js';
import { InputError } from '../records/errors.js';
import type { Label } from '../records/labels.js';
import type { Feed } from './feed.js';
import { refuseHost, refuseOtherSite, refuseToken, securityHeaders, type Access, type Refusal } from './guard.js';
import type { LabelFile } from './label-file.js';
import { addLabelRoutes } from './label-routes.js';
import { addRoutes } from './routes.js';
import { standingsOf, type Notes, type TakenBack } from './standing.js';

export interface DashboardOptions extends Access {
  feed: Feed;
  labels(): Promise<LabelFile>;
  /** What a log adds to those: the labels that were given elsewhere, and what has been taken back. */
  logNotes?(): Promise<{ labels: readonly Label[] } & TakenBack>;
  /** Called when a label has been saved, before the page is told. */
  onLabel?(): Promise<void>;
}

const ASSETS = { 'main.js': 'text/javascript', 'style.css': 'text/css', 'icon.svg': 'image/svg+xml' };

async function sendAsset(reply: FastifyReply, name: string, type: string): Promise<FastifyReply> {
  const bytes = await readFile(new URL(`dist/dashboard/page/${name}`, packageRoot)).catch((cause: unknown) => {
    throw new Error('The page has not been built. Run "npm run build".', { cause });
  });
  return reply.type(`${type}; charset=utf-8`).send(bytes);
}

function refuse(reply: FastifyReply, refusal: Refusal | undefined): FastifyReply | undefined {
  return refusal && reply.code(refusal.status).send({ message: refusal.message });
}

/** Adds the page and its routes in a scope of their own, so that the guards leave the server's other routes open. */
export function mountDashboard(server: FastifyInstance, options: DashboardOptions): void {
  const readNotes = async (): Promise<Notes> => {
    const [inLog, labels] = [await options.logNotes?.(), await options.labels()];
    if (inLog) labels.include(inLog.labels);
    return { labels, standingOf: standingsOf(options.feed, labels.verdicts, inLog) };
  };
  void server.register(async (page) => {
    page.addHook('onRequest', async ({ headers }, reply) => {
      reply.headers(securityHeaders);
      if (options.token) reply.header('www-authenticate', 'Bearer');
      return refuse(reply, refuseHost(options, headers));
    });
    page.setErrorHandler((error: FastifyError & { current?: object }, _, reply) =>
      reply
        .code(error instanceof InputError ? 400 : (error.statusCode ?? 500))
        .send({ message: error.message, current: error.current }),
    );
    // The page's own files hold no data. They are sent without the token, since it is the page that asks for it.
    page.get('/', ({ headers }, reply) =>
      sendAsset(reply.code(refuseToken(options, headers)?.status ?? 200), 'index.html', 'text/html'),
    );
    for (const [name, type] of Object.entries(ASSETS)) page.get(`/${name}`, (_, reply) => sendAsset(reply, name, type));
    await page.register(async (api) => {
      api.addHook('onRequest', async ({ method, headers }, reply) => {
        const refusal = refuseOtherSite(method, headers) ?? refuseToken(options, headers);
        if (!refusal) options.feed.wake?.();
        return refuse(reply, refusal);
      });
      addRoutes(api, options.feed, readNotes);
      addLabelRoutes(api, options.feed, async () => (await readNotes()).labels, options.onLabel);
    });
  });
}
