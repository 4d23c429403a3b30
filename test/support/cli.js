import { spawn } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

const running = new Set();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** Starts the built command. `stdout` and `stderr` fill as it runs; `ended` gives the handle back with its `status`. */
export function start(args, { env = {}, wrap = [], cwd, program = main } = {}) {
  const [command, ...rest] = [...wrap, process.execPath, program, ...args];
  const child = spawn(command, rest, { cwd, env: { ...process.env, ...env } });
  const handle = { child, stdout: '', stderr: '', status: undefined };
  running.add(child);
  child.stdin.on('error', () => {});
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (handle[name] += text));
  handle.ended = new Promise((resolve) =>
    child.on('close', (code, signal) => {
      running.delete(child);
      resolve(Object.assign(handle, { status: code ?? signal }));
    }),
  );
  handle.stop = (signal = 'SIGTERM') => (child.kill(signal), handle.ended);
  /** The log lines of `run` that have this message. */
  handle.logged = (message) =>
    jsonLines(handle.stderr.replace(/^[^{].*$|^.*(?![^])/gm, '')).filter(({ msg }) => msg === message);
  return handle;
}

/** Runs the command to its end, and throws unless it succeeds. */
export async function paramine(args, options = {}) {
  const handle = start(args, options);
  handle.child.stdin.end(options.input);
  const { status, stderr } = await handle.ended;
  if (status !== 0) throw new Error(`paramine ${args.join(' ')} ended with ${status}:\n${stderr}`);
  return handle;
}

export function jsonLines(text) {
  return text.split('\n').flatMap((line) => (line === '' ? [] : JSON.parse(line)));
}

export function asLines(values) {
  return values.map((value) => `${JSON.stringify(value)}\n`).join('');
}

/** Polls until `find` gives something, and returns that. */
export async function until(what, find, timeoutMs = 100_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await setTimeout(50)) {
    const found = await find();
    if (found) return found;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}
