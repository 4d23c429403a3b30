import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

const module = new URL('../../dist/cli/process/stop-signal.js', import.meta.url).href;

function stopped(seconds: number, onStop: string) {
  const program = `
    import { exitWithin, stopSignal } from '${module}';
    const [stop, work] = [stopSignal(), setInterval(() => {}, 1000)];
    exitWithin(stop, ${seconds});
    stop.addEventListener('abort', () => { ${onStop} });
    process.kill(process.pid, 'SIGTERM');`;
  const options = { encoding: 'utf8', timeout: 60_000, killSignal: 'SIGKILL' } as const;
  const { status, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', program], options);
  return [status, stderr];
}

test('a command that cannot stop says so and fails', () => {
  expect(stopped(0.1, '')).toEqual([1, expect.stringContaining('Could not stop within 0.1 s')]);
});

test('a command that stops does not wait for the deadline', () => {
  expect(stopped(600, 'clearInterval(work)')).toEqual([0, '']);
});
