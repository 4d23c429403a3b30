// The real worker, except that it dies or hangs on a document with the title `crash`, `exit` or `hang`.
import run from '../../dist/bundle/mining-worker.js';

export default async function faulty(job) {
  const faults = job?.kind === 'propose' ? job.inputs.map(({ source }) => source.document.title) : [];
  if (faults.includes('crash'))
    await new Promise(() =>
      setImmediate(() => {
        throw new Error('boom');
      }),
    );
  if (faults.includes('exit')) process.exit(3);
  if (faults.includes('hang')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  return run(job);
}
