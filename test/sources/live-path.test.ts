import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import type { MinedPair } from '../../src/records/pairs.js';
import { english, newsPage, save, spanish } from './helpers.js';
import { rss, serve, TDMREP } from './loopback.js';

const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const WAIT_MS = 40_000;
const words = `ayuntamiento council,abrió opened,martes tuesday,nueva new,biblioteca library,junto beside,río river,después after,
tres three,años years,obras works,edificio building,costó cost,tiene has,espacio space,más more,lectores readers,niños children,
podrán able,llevarse take,libros books,casa home,sin without,pagar paying,nada anything,durante through,todo all,verano summer,
el the,una a,de of,y and,para for`;

it(
  'mines a story that two feeds publish while it runs, and fetches nothing again after a restart',
  { timeout: 120_000 },
  async () => {
    const sites = await Promise.all([serve({ '/feed': rss() }), serve({ '/feed': rss() })]);
    const { folder } = save({
      'words.txt': words.split(/,\s*/).join('\n'),
      'news.yaml': `model: es-en.model
state: state
workers: 1
sources:
  allowPrivateAddresses: true
  pollSeconds: 0.1
  hostGapSeconds: 0
  feeds:
    - ${sites[0].origin}/feed
    - { url: '${sites[1].origin}/feed', lang: English }
`,
    });
    const paramine = async (line: string) =>
      (await promisify(execFile)(process.execPath, [main, ...line.split(' ')], { cwd: folder })).stdout;
    const start = (line: string) => {
      const child = spawn(process.execPath, [main, ...line.split(' ')], {
        cwd: folder,
        stdio: ['ignore', 'pipe', 'ignore'],
      });
      onTestFinished(() => void child.kill('SIGKILL'));
      return child;
    };
    await paramine('train --langs es-en --dictionary words.txt --out es-en.model');
    const run = start('run --config news.yaml --port 0');
    await vi.waitFor(
      () => expect(sites.map(({ requests }) => requests.includes('/feed'))).toEqual([true, true]),
      WAIT_MS,
    );
    const tail = start('tail parallel --config news.yaml --from-beginning');
    const pairs: MinedPair[] = [];
    createInterface(tail.stdout).on('line', (line) => pairs.push(JSON.parse(line)));

    [spanish, english].forEach((story, i) =>
      Object.assign(sites[i].routes, { '/story': newsPage('', story), '/feed': rss({ link: '/story', title: '' }) }),
    );
    await vi.waitFor(
      () =>
        expect(pairs.map(({ source, target }) => [source.text, target.text])).toEqual(
          spanish.map((text, i) => [text, english[i]]),
        ),
      WAIT_MS,
    );
    expect([pairs[0].source.url, pairs[0].target.url]).toEqual(sites.map(({ origin }) => `${origin}/story`));

    for (const child of [tail, run]) {
      child.kill('SIGTERM');
      await once(child, 'exit');
    }
    expect(run.exitCode).toBe(0);
    for (const { requests } of sites) requests.length = 0;
    await paramine('run --config news.yaml --until-idle');
    expect(sites.map(({ requests }) => requests)).toEqual(Array(2).fill(['/robots.txt', '/feed', TDMREP]));
    expect((await paramine('tail --config news.yaml --from-beginning --until-idle')).trim().split('\n')).toHaveLength(
      3,
    );
  },
);
