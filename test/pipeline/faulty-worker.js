// The real worker, except that it dies or hangs on a document with the title `crash`, `exit` or `hang`.
import { parentPort } from 'node:worker_threads';

const listen = parentPort.on.bind(parentPort);
parentPort.on = (event, listener) =>
  listen(event, (job) => {
    const fault = job.documentPair.source.title;
    if (fault === 'crash') throw new Error('boom');
    if (fault === 'exit') process.exit(3);
    if (fault === 'hang') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    listener(job);
  });
await import('../../dist/pipeline/extraction/worker.js');
