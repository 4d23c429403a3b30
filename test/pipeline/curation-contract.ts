import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { DroppedPair, MinedPair } from '../../src/records/pairs.js';
import { replacing } from '../../src/records/replacement.js';
import { pairOf } from '../sinks/sample-pair.js';
import { asLines, jsonLines, paramine } from '../support/cli.js';
import { openForTest, temporaryFolder, type Location } from '../support/logs.js';
import { commandsFor, news } from './run-contract.js';

const judged = ({ source, target }: MinedPair, verdict: string | null, more = {}) => ({
  ...{ version: 1, type: 'judgement', verdict, ...more },
  pair: { source: { text: source.text }, target: { text: target.text } },
});

async function setUp(location: Location) {
  const commands = await commandsFor(location);
  const isFolder = typeof location === 'string';
  const labels = join(isFolder ? location : commands.folder, 'labels.jsonl');
  const exported = async (flags: string[] = [], out = temporaryFolder()) => {
    const { stderr } = await commands.call('export', '--out', out, '--until-idle', ...flags);
    const shards = readdirSync(out).filter((name) => name.endsWith('.jsonl'));
    const pairs: MinedPair[] = shards.sort().flatMap((name) => jsonLines(readFileSync(join(out, name), 'utf8')));
    const { dropped } = JSON.parse(readFileSync(join(out, 'manifest.json'), 'utf8'));
    return { out, stderr, pairs, dropped, targets: pairs.map(({ target }) => target.text) };
  };
  return { ...commands, labels, exported, labelFlags: isFolder ? [] : ['--labels', labels] };
}

/** How verdicts, excluded sites and drops must work on both logs. */
export function curationContract(newLocation: () => Location): void {
  test('an export follows a label file that a script wrote, and leaves earlier shards alone', async () => {
    const location = newLocation();
    const { labels, labelFlags, exported } = await setUp(location);
    const stream = await openForTest(location);
    const pairs = [...'abcdef'].map((name) => pairOf(`frase ${name}`, name, {}, name));
    await stream.append('parallel', pairs);
    const before = await exported();
    const [a, b, c, d] = pairs;
    const lines = [judged(a, 'wrong'), judged(b, 'wrong', { correction: { target: 'B' } }), judged(c, 'partial')];
    writeFileSync(labels, `\ufeff${asLines([...lines, judged(d, 'wrong'), judged(d, null)])}{"version":1,"ty`);

    const after = await exported(labelFlags);
    expect([after.targets, after.dropped]).toEqual([[...'Bdef'], { 'judged-wrong': 1, 'judged-partial': 1 }]);
    expect(after.pairs[0].flags).toEqual(['corrected']);
    expect(after.stderr).toMatch(/skipped the label at .*labels.jsonl:6/);
    expect((await exported([...labelFlags, '--no-drop-partial'])).targets).toEqual([...'Bcdef']);
    const again = await exported(labelFlags, before.out);
    expect(again.pairs).toEqual(before.pairs);
    expect(again.stderr).toMatch(/1 shard was cut before the last change .* export to a new folder/);
  });

  test('a replaced pair stays out across shards, unless what replaced it stays out', async () => {
    const location = newLocation();
    const { labels, labelFlags, exported } = await setUp(location);
    const [a, b, c, d] = [...'abcd'].map((name) => pairOf(`frase ${name}`, name));
    const [A, B, C] = [a, b, c].map(({ id, source }, n) => replacing(pairOf(source.text, 'xyz'[n]), id));
    B.target.url = 'https://news.copy.example/b';
    const last = replacing(pairOf(a.source.text, 'best'), A.id);
    await (await openForTest(location)).append('parallel', [a, b, c, d, A, B, C, last]);
    expect((await exported(['--shard-size', '2'])).targets).toEqual(['d', 'y', 'z', 'best']);
    writeFileSync(labels, asLines([judged(A, 'wrong'), judged(C, 'wrong')]));
    const { targets, dropped } = await exported([...labelFlags, '--shard-size', '2', '--exclude-host', 'copy.example']);
    expect(targets).toEqual(['b', 'c', 'd', 'best']);
    expect(dropped).toEqual({ replaced: 1, 'judged-wrong': 2, 'excluded-host': 1 });
  });

  describe('later input', () => {
    const [es, en] = news(1, { sentences: 5 });
    const toll = (n: number, more = ['', '']) => [
      { ...es, text: `${es.text} El hospital de Lodumo recibe ${n} ambulancias de Karifa en 2026.${more[0]}` },
      { ...en, text: `${en.text} The hospital of Lodumo receives ${n} ambulances from Karifa in 2026.${more[1]}` },
    ];
    const accusation = [
      ' El ministro Tavemo recibe 45 millones de Bolida en 2025.',
      ' The minister Tavemo receives 45 million from Bolida in 2025.',
    ];
    const post = (id: string, lang: string, minutes: number, n = 12, tail = '') => ({
      ...{ id, lang, kind: 'post', author: 'city', publishedAt: new Date(minutes * 60_000).toISOString() },
      text: toll(n)[lang === 'es' ? 0 : 1].text.split('. ').at(-1) + tail,
    });
    const deletion = { id: 'p1', kind: 'post', text: '', meta: { deleted: 'post' } };
    const posts = [post('p1', 'es', 0), post('p2', 'en', 1)];
    const repost = post('p3', 'es', 5, 12, ' #salud');

    /** The corpus after a run for each day, which `mine` must give too. */
    async function corpusOf(...days: object[][]) {
      const { ingest, run, tail, exported, mine } = await setUp(newLocation());
      for (const day of days) await ingest(day).then(() => run());
      const { pairs, targets } = await exported();
      expect((await mine(days.flat())).map(({ target }) => target.text).sort()).toEqual(targets.toSorted());
      return { pairs, text: targets.join('\n'), sent: await tail() };
    }

    test('corrects a number and withdraws a sentence, and what stays goes out once', async () => {
      const { text, sent } = await corpusOf(toll(120, accusation), toll(12));
      expect(sent.filter(({ target }) => /120 ambulances|Tavemo/.test(target.text))).toHaveLength(2);
      expect(text).toContain(' 12 ambulances');
      expect(text).not.toMatch(/120 ambulances|Tavemo/);
      expect([new Set(sent.map(({ id }) => id)).size, text.split('\n').length]).toEqual([sent.length, sent.length - 2]);
    });

    test('puts a sentence back', async () => {
      const { text } = await corpusOf(toll(120, accusation), toll(12), toll(120, accusation));
      expect(text.match(/\d+ ambulances|Tavemo/g)!.sort()).toEqual(['120 ambulances', 'Tavemo']);
    });

    test('does not undo a version of a later date', async () => {
      const older = toll(120).map((document) => ({ ...document, publishedAt: '2026-02-28T00:00:00Z' }));
      expect((await corpusOf(toll(12), older)).text.match(/\d+ ambulances/g)).toEqual(['12 ambulances']);
    });

    test('edits both posts', async () => {
      const edited = [post('p1', 'es', 0, 17), post('p2', 'en', 1, 17)];
      expect((await corpusOf(posts, edited)).text.match(/\d+ ambulances/g)).toEqual(['17 ambulances']);
    });

    test.each([
      ['after', [deletion, repost]],
      ['before', [repost, deletion]],
    ])('posts again, %s deleting', async (_, later) => {
      expect((await corpusOf(posts, later)).pairs.map(({ source }) => source.doc)).toEqual(['p3']);
    });

    test('numbers its documents from 1 again', async () => {
      const all = news(8);
      const spanish = all
        .filter(({ lang }) => lang === 'es')
        .map((document, n) => ({ ...document, id: `${1 + (n % 4)}` }));
      const { pairs } = await corpusOf(
        spanish.slice(0, 4),
        spanish.slice(4),
        all.filter(({ lang }) => lang === 'en'),
      );
      expect([...new Set(pairs.map(({ source }) => source.doc))].sort().join(' ')).toBe('1 1@2 2 2@2 3 3@2 4 4@2');
    });
  });

  test('an export obeys the settings of its day, and by default lets no secret or contact out', async () => {
    const location = newLocation();
    const { folder, exported, tail, call } = await setUp(location);
    const [contact, tested, optedOut, fed] = [
      pairOf(
        'Escriba a ana@example.org o llame al +34 600 000 000.',
        'Write to ana@example.org or call +34 600 000 000.',
      ),
      pairOf('El museo abre el martes.', 'The museum opens on Tuesday.', {}, '2'),
      pairOf('El tren sale hoy.', 'The train leaves today.', { flags: ['opted-out'] }, '3'),
      pairOf('El río crece.', 'The river rises.', {}, '4'),
    ];
    fed.source.doc = 'https://es.example/feed.xml?apikey=SECRET#4';
    fed.target.url = 'https://bob:SECRET@en.example/4';
    await (await openForTest(location)).append('parallel', [contact, tested, optedOut, fed]);
    const byDefault = await exported();
    expect(byDefault.targets).toEqual(['Write to [EMAIL] or call [PHONE].', tested.target.text, fed.target.text]);
    expect(JSON.stringify([byDefault.pairs, await tail()])).not.toContain('SECRET');

    await call('retract', byDefault.pairs[2].source.doc);
    writeFileSync(join(folder, 'test.en'), `${tested.target.text}\n`);
    writeFileSync(join(folder, 'c.yaml'), 'exclude: [test.en]\nmask: none\nignoreOptOuts: true\n');
    const { targets, dropped } = await exported(['--config', join(folder, 'c.yaml')]);
    expect([targets, dropped]).toEqual([[contact.target.text, optedOut.target.text], { excluded: 1, retracted: 1 }]);
  });

  test('opted-out documents are dropped and counted by site, or else their pairs are flagged', async () => {
    const { ingest, run, tail, call, mine, model } = await setUp(newLocation());
    const documents = news(4).map((document, n) => ({
      ...document,
      url: `https://site${n % 2}.example/${n}`,
      ai_allow: n % 4 !== 0,
    }));
    await ingest(documents);
    await run();
    expect(JSON.parse((await call('status', '--json')).stdout).optedOut).toEqual({ 'site0.example': 2 });
    const { stderr } = await paramine(['mine', '-', ...model], { input: asLines(documents) });
    expect(stderr).toMatch(/2 +dropped by prepare: opted-out\n +2 +site0.example/);
    const isFlagged = ({ flags }: MinedPair) => flags?.includes('opted-out') ?? false;
    const all = await mine(documents, '--ignore-opt-outs');
    expect(all.some(isFlagged)).toBe(true);
    const storiesOf = (pairs: MinedPair[]) => new Set(pairs.map(({ source }) => source.doc));
    expect(storiesOf(await tail())).toEqual(storiesOf(all.filter((pair) => !isFlagged(pair))));
  });

  test('run copies a label file from elsewhere to the log, each line once', async () => {
    const { folder, ingest, run, tail, exported } = await setUp(newLocation());
    const labels = join(folder, 'elsewhere.jsonl');
    await ingest(news(5));
    await run();
    const [first, ...rest] = await tail();
    for (const verdict of ['wrong', null, 'wrong']) {
      appendFileSync(labels, asLines([judged(first, verdict)]));
      await run('--labels', labels);
    }
    await run('--labels', labels);
    expect(await tail('labels')).toHaveLength(3);
    expect((await exported()).pairs.map(({ id }) => id)).toEqual(rest.map(({ id }) => id));
  });

  test('learning takes nothing from pairs judged wrong, before they come or while they wait', async () => {
    const documents = news(40);
    const { labels, labelFlags, ingest, run, tail, mine } = await setUp(newLocation());
    const flags = ['--learn', '--learn-round', '10'];
    const mined = await mine(documents, ...flags);
    const lessons = mined.filter(({ model }) => model === mined[0].model);
    await ingest(documents.slice(0, 20));
    await run(...flags);
    expect(await tail('models')).toEqual([]);
    writeFileSync(labels, asLines(lessons.map((pair) => judged(pair, 'wrong'))));
    await ingest(documents.slice(20));
    await run(...flags, ...labelFlags);
    await ingest(
      news(50, { seed: 2 }).map((document) => ({ ...document, publishedAt: documents.at(-1)!.publishedAt })),
    );
    await run(...flags, ...labelFlags);

    const learnt = (await tail<{ update: string }>('models')).at(-1)!.update;
    const namesIn = (pairs: MinedPair[]) =>
      pairs.flatMap(({ source }) => source.text.toLowerCase().match(/\b[^aeiou ]([aeiou][^aeiou ]){3}\b/g) ?? []);
    const others = namesIn((await tail()).filter(({ id }) => !lessons.some((lesson) => lesson.id === id)));
    const isLearnt = (name: string): boolean => learnt.includes(`"${name}"`);
    expect(others.filter(isLearnt).length).toBeGreaterThan(20);
    expect(namesIn(lessons).filter((name) => !others.includes(name) && isLearnt(name))).toEqual([]);
  });

  test('run leaves out the documents of an excluded site', async () => {
    const { ingest, run, tail } = await setUp(newLocation());
    await ingest(
      news(6).map((document, n) => ({ ...document, url: `https://${n === 10 ? 'a.copy' : 'own'}.example/${n}` })),
    );
    await run('--exclude-host', 'copy.example');
    expect((await tail<{ id: string }>('documents')).map(({ id }) => id)).not.toContain('1-5-es');
    expect(await tail('documents')).toHaveLength(11);
  });

  test('dropped pairs are in the log with their reasons, as many as were counted, and masked', async () => {
    const { ingest, run, tail } = await setUp(newLocation());
    const documents = news(10);
    const mail = {
      text: 'Escriba a ana@example.org sobre el festival internacional de Lima con 12 conciertos de la orquesta de Quito en 2026.',
    };
    const reply = {
      text: 'Write to ana@example.org about the international festival of Lima with 12 concerts of the orchestra of Quito in 2026.',
    };
    await ingest([...documents, { ...mail, lang: 'es', link: 'm' }, { ...reply, lang: 'en', link: 'm' }]);
    const running = await run('--max-words', '17', '--mask', 'email', '--workers', '2');
    const { tally } = running.logged('stopped')[0];
    const dropped = await tail<DroppedPair>('dropped');
    const reasons = [...new Set(dropped.map(({ reason }) => reason))];
    expect(reasons).toEqual(expect.arrayContaining(['clean.too-long', 'dedup.near']));
    for (const name of reasons)
      expect(dropped.filter(({ reason }) => reason === name)).toHaveLength(tally[`dropped.${name}`]);
    expect(JSON.stringify(dropped)).toContain('[EMAIL]');
    expect(JSON.stringify(dropped)).not.toContain('ana@');
  });
}
