import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { main } from '../support/cli.js';
import { temporaryFolder } from '../support/logs.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const hasRealMarian = process.env.PARAMINE_TEST_MARIAN === '1';

/** It notes its arguments and the pairs that it is given, and fails while there is a file named `broken`. */
const MARIAN_STUB = `[ -e broken ] && exit 9
[ "$1" = decode ] && exec cat
echo "$*" >> marian-calls
while [ "$1" != --train-sets ]; do shift; done
cat "$2" >> marian-pairs`;

/** An empty folder, and a shell in it where the project is installed as `npm link` leaves it. */
export function workplace({ marian = hasRealMarian } = {}) {
  const [cwd, prefix] = [temporaryFolder(), temporaryFolder()];
  for (const folder of ['bin', 'lib/node_modules']) mkdirSync(join(prefix, folder), { recursive: true });
  symlinkSync(root, join(prefix, 'lib/node_modules/paramine'));
  const programs = {
    paramine: `exec "${process.execPath}" "${main}" "$@"`,
    pip: ':',
    ...(!marian && { pymarian: MARIAN_STUB }),
  };
  for (const [name, script] of Object.entries(programs))
    writeFileSync(join(prefix, 'bin', name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const env = {
    ...process.env,
    PATH: `${prefix}/bin:${process.env.PATH}`,
    npm_config_prefix: prefix,
    PARAMINE_WORKERS: '1',
  };
  return {
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    write: (name, content) => writeFileSync(join(cwd, name), content),
    shell: (script) => promisify(execFile)('sh', ['-ec', script], { cwd, env, maxBuffer: 1 << 26 }),
    /** For a command that runs until it is stopped. It gives the dashboard's address. */
    async serve(script) {
      const child = spawn('sh', ['-ec', `exec env ${script}`], { cwd, env });
      onTestFinished(() => void child.kill('SIGKILL'));
      const ended = once(child, 'exit');
      let said = '';
      const url = await new Promise((resolve, reject) => {
        void ended.then(() => reject(new Error(`${script} ended:\n${said}`)));
        for (const stream of [child.stdout, child.stderr])
          stream.on('data', (text) => {
            const found = /(?:"url":"(?=[^"]*","msg":"listening")|^[^{\n]*?)(http:\/\/127\.0\.0\.1:\d+)/m.exec(
              (said += text),
            );
            if (found) resolve(found[1]);
          });
      });
      return { url, stop: () => (child.kill(), ended) };
    },
  };
}

/** Each line that a page shows was printed, but for spacing. An ellipsis stands for any text. */
function expectShown(shown, { script, stdout, stderr }) {
  const spaced = (text) => text.replace(/[ \t]+/g, ' ').replace(/^ | $/gm, '');
  for (const line of spaced(shown).split('\n').filter(Boolean)) {
    const pieces = line.split('…').map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    expect(spaced(`${stdout}\n${stderr}`), script).toMatch(new RegExp(`^${pieces.join('.*')}$`, 'm'));
  }
}

/**
 * Follows a page from top to bottom. A YAML block goes to the file that its first line names, after `adapt`. A server is
 * handed to `onServer`, and stopped at the next heading. A text block is what the last commands print. Returns what each shell block printed.
 */
export async function follow(guide, place, { adapt = (yaml) => yaml, onServer }) {
  const printed = [];
  for (const section of readFileSync(join(root, guide), 'utf8').split(/^## /m)) {
    let server;
    const before = printed.length;
    for (const [, indent, language, body] of section.matchAll(/^( *)```(\w+)\n([^]*?)^\1```/gm)) {
      const text = body.replace(new RegExp(`^${indent}`, 'gm'), '');
      if (language === 'yaml') {
        const [, name] = /^# (.*)/.exec(text) ?? [];
        if (name) place.write(name, adapt(text));
      } else if (language === 'text' && printed.length > before) expectShown(text, printed.at(-1));
      // The README's two commands that set up a clone are how these tests were started.
      else if (language !== 'sh' || text.startsWith('npm ci')) continue;
      else if (/paramine (run|review)(?!.*--until-idle)/.test(text)) await onServer((server = await place.serve(text)));
      else printed.push({ script: text, ...(await place.shell(text)) });
    }
    await server?.stop();
  }
  return (word) => printed.findLast(({ script }) => script.includes(word));
}
