import { execFile } from 'node:child_process';

/** Runs kcat, the independent client, and gives its standard output. */
export function kcat(brokers, args, input = '') {
  return new Promise((resolve, reject) => {
    const options = { encoding: 'buffer', maxBuffer: 1 << 30, timeout: 120_000 };
    const child = execFile('kcat', ['-b', brokers, '-q', ...args], options, (error, out) =>
      error ? reject(error) : resolve(out),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}

/** The values of a topic's committed records. */
export async function kcatValues(brokers, topic) {
  const args = ['-C', '-t', topic, '-e', '-X', 'isolation.level=read_committed', '-f', '%R%s'];
  const bytes = await kcat(brokers, args);
  const values = [];
  for (let at = 0; at < bytes.length;) {
    const length = Math.max(0, bytes.readInt32BE(at));
    values.push(bytes.subarray(at + 4, (at += 4 + length)));
  }
  return values;
}
