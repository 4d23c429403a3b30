import { describe, expect, inject, test } from 'vitest';
import { runContract, commandsFor, news } from '../pipeline/run-contract.js';
import { asLines, until } from '../support/cli.js';
import { kcat } from '../support/kcat.js';
import { kafkaLocation } from '../support/logs.js';

const brokers = inject('brokers');

describe.skipIf(!brokers)('run on Kafka', () => {
  runContract(() => kafkaLocation(brokers));

  test.skipIf(!inject('kcat'))('two processes share what kcat feeds them as JSON', async () => {
    const location = kafkaLocation(brokers);
    const { call, background, model, tail, mine, run } = await commandsFor(location);
    expect((await call('topics', 'create')).stdout).toContain(`${location.prefix}parallel: done\n`);
    const running = [background('run', ...model), background('run', ...model, '--stages', 'extract')];
    const shares = () => running.map((process) => process.logged('assigned').at(-1)?.tasks.length);
    await until('the tasks to be shared', () => shares().join() === '5,2');
    await kcat(brokers, ['-P', '-t', `${location.prefix}news`, '-z', 'lz4'], asLines(news(20)));
    await run();
    expect(await tail()).toEqual(await mine(news(20)));
  });

  test.skipIf(!inject('kcat'))('a 500 KB article with 20 partners stays under the size limit', async () => {
    const location = kafkaLocation(brokers);
    const { ingest, run, tail } = await commandsFor(location);
    const article = (id: string, lang: string) => ({
      id,
      lang,
      link: 'one',
      text: `${id} ${'palabra word. '.repeat(40_000)}`,
    });
    await ingest([...Array.from({ length: 20 }, (_, i) => article(`en${i}`, 'en')), article('es', 'es')]);
    await run('--stages', 'prepare,pair');
    const pairs = await tail<{ source: { text: string } }>('document-pairs');
    expect(pairs.map(({ source }) => source.text.length)).toEqual(Array(20).fill(560_003));
    expect(await tail('dead-letters')).toEqual([]);
    const sizes = await kcat(brokers, ['-C', '-t', `${location.prefix}document-pairs`, '-e', '-f', '%S\n']);
    expect(Math.max(...String(sizes).split('\n').map(Number))).toBe(900_000);
  });
});
