import Fastify, { type FastifyInstance } from 'fastify';
import { messageOf } from '../../records/errors.js';
import { Metrics } from './metrics.js';
import type { PipelineView } from './view.js';

export interface ServerOptions {
  host: string;
  /** Without one, the default port if it is free and any other if not, so that a second process starts too. */
  port?: number;
  /** Adds further routes, such as a dashboard's. */
  mount?(app: FastifyInstance, view: PipelineView): void | Promise<void>;
}

export const defaultPort = 9464;

/** Serves `/metrics`, `/healthz` and `/readyz`. */
export async function startServer(
  view: PipelineView,
  options: ServerOptions,
): Promise<{ url: string; close(): Promise<void> }> {
  const { host, port } = options;
  const { supervisor } = view.pipeline;
  const metrics = new Metrics(view);
  const app = Fastify({ forceCloseConnections: true });
  app.get('/metrics', async (_, reply) => reply.type(metrics.registry.contentType).send(await metrics.text()));
  app.get('/healthz', async () => ({ alive: true }));
  app.get('/readyz', async (_, reply) => {
    const ready = supervisor.ready && (await view.status()) !== undefined;
    return reply.code(ready ? 200 : 503).send({ ready, tasks: Object.fromEntries(supervisor.states) });
  });
  await options.mount?.(app, view);
  try {
    const url = await app.listen({ host, port: port ?? defaultPort }).catch((error: NodeJS.ErrnoException) => {
      if (port === undefined && error.code === 'EADDRINUSE') return app.listen({ host, port: 0 });
      throw error;
    });
    return { url, close: () => app.close() };
  } catch (error) {
    await app.close();
    throw new Error(`Cannot listen: ${messageOf(error)}. Choose another --port or --host.`, { cause: error });
  }
}
