import { expect, test } from 'vitest';
import type { InputDocument } from '../../src/records/document.js';
import type { MinedPair } from '../../src/records/pairs.js';
import { asLines, jsonLines, paramine, until } from '../support/cli.js';
import type { Location } from '../support/logs.js';
import { article, ToyLanguage } from '../support/toy-language.js';
import { commandsFor } from './run-contract.js';

const LINES = 6;

/** Translated articles in two invented languages, which only the numbers in a third of their sentences tie together. */
export function toyNews(stories: number): { documents: InputDocument[]; isTrue(pair: MinedPair): boolean } {
  const toy = new ToyLanguage(4);
  const truths = new Set<string>();
  const documents = Array.from({ length: stories }, (_, story) => {
    const numbered = (text: string, line: number): string =>
      line % 3 ? text : text.replace(' ', ` ${1001 + 10 * story + line} `);
    const pairs = toy.pairs(LINES).map((pair, line) => pair.map((text) => numbered(text, line)));
    for (const pair of pairs) truths.add(pair.join('\n'));
    const publishedAt = new Date(Date.UTC(2026, 2, 1, story)).toISOString();
    const sentences = (side: number): string[] => pairs.map((pair) => pair[side]);
    return ['es', 'en'].map((lang, side) => article(`${story}-${lang}`, lang, sentences(side), { publishedAt }));
  }).flat();
  return { documents, isTrue: ({ source, target }) => truths.has(`${source.text}\n${target.text}`) };
}

/** The Spanish articles in a third language, which shares no word with the other two. */
export function inItalian(documents: InputDocument[]): InputDocument[] {
  const [from, to] = ['bdglmnrzBDGLMNRZ', 'ckqxbdglCKQXBDGL'];
  const respelt = (text: string): string => text.replace(/./g, (letter) => to[from.indexOf(letter)] ?? letter);
  return documents
    .filter(({ lang }) => lang === 'es')
    .map((each) => ({ ...each, id: each.id!.replace('es', 'it'), lang: 'it', text: respelt(each.text!) }));
}

export const languagesOfPair = ({ source, target }: MinedPair): string => `${source.lang}-${target.lang}`;

export const unseeded = ['--langs', 'es-en', '--workers', '1', '--learn-round', '20'];

export async function mineAsRun(documents: InputDocument[], ...flags: string[]): Promise<MinedPair[]> {
  const args = ['mine', '-', ...unseeded, '--learn', '--passes', '0', ...flags];
  return jsonLines((await paramine(args, { input: asLines(documents) })).stdout);
}

/** What `run` must do for a language pair with no seed, on both logs. */
export function teachingContract(newLocation: () => Location): void {
  async function commands(settings: Record<string, string> = {}) {
    const all = await commandsFor(newLocation(), settings);
    return { ...all, run: (...flags: string[]) => all.call('run', ...unseeded, '--until-idle', ...flags) };
  }
  const { documents, isTrue } = toyNews(130);
  const storyOf = ({ source }: MinedPair): number => parseInt(source.doc);

  test('teaches itself as mine does, across a kill, and mines the documents that taught it', async () => {
    const { ingest, run, tail, mine, call, background } = await commands();
    await ingest(documents);
    const running = background('run', ...unseeded, '--port', '0');
    await until('a second teaching', () => running.logged('self-taught model published').length > 1);
    await running.stop('SIGKILL');
    await run();
    const pairs = await tail();
    expect(pairs).toEqual(await mineAsRun(documents));
    expect(new Set(pairs.map(({ id }) => id)).size).toBe(pairs.length);
    expect(pairs.filter(isTrue).length).toBeGreaterThan(0.95 * pairs.length);
    expect(pairs.length).toBeGreaterThan(0.8 * 130 * LINES);
    expect(pairs.filter((pair) => storyOf(pair) < 10).length).toBeGreaterThan(0.8 * 10 * LINES);
    expect((await mine(documents, '--learn', '--learn-round', '20')).length).toBeLessThan(0.2 * pairs.length);
    const models = jsonLines((await call('models')).stdout);
    expect(models.findLastIndex(({ decision }) => decision)).toBeGreaterThan(models.findIndex((m) => m.selfTaught));
  });

  test('takes up a language that first comes while it runs, from its first document and once', async () => {
    const location = newLocation();
    const { ingest, tail, call, background } = await commandsFor(location);
    const flags = ['--langs', '*-en', '--workers', '1', '--learn-round', '20'];
    const [first, stray] = [documents.slice(0, 120), article('stray', 'de', ['Nur ein Satz.'])];
    const late = inItalian(first);
    // A state folder takes one process for each task.
    const stages = typeof location === 'string' ? ['prepare,extract', 'pair,dedup,learn'] : ['', ''];
    const both = stages.map((some) => background('run', ...flags, '--port', '0', ...(some ? ['--stages', some] : [])));
    const hasTaught = (lane: string): boolean =>
      both.some((running) => running.logged('self-taught model published').some(({ languages }) => languages === lane));
    await ingest([...first, stray]);
    await until('the first language pair', () => hasTaught('es-en'));
    await ingest(late);
    await until('the second language pair', () => hasTaught('it-en'));
    await Promise.all(both.map((running, at) => running.stop(at === 0 ? 'SIGKILL' : 'SIGTERM')));
    await call('run', ...flags, '--until-idle');

    const pairs = await tail();
    const input = asLines([...first, stray, ...late]);
    const mined: MinedPair[] = jsonLines(
      (await paramine(['mine', '-', ...flags, '--learn', '--passes', '0'], { input })).stdout,
    );
    const of = (all: MinedPair[], lane: string): MinedPair[] => all.filter((pair) => languagesOfPair(pair) === lane);
    const report = JSON.parse((await call('status', '--json')).stdout);
    for (const lane of ['es-en', 'it-en']) {
      expect(of(pairs, lane)).toEqual(of(mined, lane));
      expect(of(pairs, lane).filter((pair) => storyOf(pair) < 5).length).toBeGreaterThan(5);
      expect(report.languagePairs).toContainEqual(
        expect.objectContaining({ languages: lane, documents: [60, 60], kept: of(pairs, lane).length }),
      );
    }
    expect(report.passedOver).toEqual({ de: 1 });
    expect((await call('status')).stdout).toMatch(/^it-en +60 \+ 60 .*\nPassed over.* 1 in German/m);
  });

  test('teaches itself in shards, and holds to a self-taught model after a roll-back', async () => {
    const { ingest, run, tail, call } = await commands({ PARAMINE_SHARDS: '2' });
    await ingest(documents.slice(0, 120));
    await run();
    const before = await tail();
    expect(before.filter(isTrue).length).toBeGreaterThan(0.5 * 60 * LINES);
    const { id } = jsonLines((await call('models')).stdout).findLast(({ selfTaught }) => selfTaught);
    await call('models', 'rollback', id);
    await ingest(documents.slice(120));
    await run();
    expect(new Set((await tail()).slice(before.length).map(({ model }) => model))).toEqual(new Set([id]));
  });

  test('says once that there is too little to learn from, and with --no-dedup writes nothing twice', async () => {
    const { ingest, run, tail } = await commands();
    let log = '';
    for (const part of [documents.slice(0, 4), documents.slice(4, 10), documents.slice(10, 100)]) {
      await ingest(part);
      log += (await run('--no-dedup')).stderr;
    }
    expect(log.match(/too little to learn from/g)).toHaveLength(1);
    const ids = (await tail()).map(({ id }) => id);
    expect(ids.length).toBeGreaterThan(0);
    expect(ids).toEqual([...new Set(ids)]);
  });
}
