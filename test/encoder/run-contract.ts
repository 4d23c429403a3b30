import { expect, onTestFinished, test, vi } from 'vitest';
import { mineLog, Model, Verifier } from '../../src/index.js';
import { commandsFor, news } from '../pipeline/run-contract.js';
import { mineAsRun, unseeded } from '../pipeline/teaching-contract.js';
import { until } from '../support/cli.js';
import { ENCODER, encoderEnvironment, encoderFolder } from '../support/encoder.js';
import type { Location } from '../support/logs.js';

/** What `run` must do with an encoder, on both logs. */
export function encoderContract(newLocation: () => Location): void {
  const encoder = ['--encoder', encoderFolder];
  const scoresOf = (pairs: { id: string; score: number }[]) => pairs.map(({ id, score }) => [id, score]);

  test('run gives what mine gives with the encoder, across a kill', async () => {
    const variables = { ...encoderEnvironment, PARAMINE_ENCODER: ENCODER };
    const { ingest, run, tail, mine, background, model } = await commandsFor(newLocation(), variables);
    const documents = news(60);
    await ingest(documents.slice(0, 20));
    const running = background('run', ...model, '--port', '0');
    await until('the first pairs', async () => (await tail()).length > 0);
    await ingest(documents.slice(20));
    await running.stop('SIGKILL');
    await run('--workers', '2');
    const pairs = await tail();
    expect(pairs).toEqual(await mine(documents, ...encoder));
    expect(scoresOf(pairs)).not.toEqual(scoresOf(await mine(documents)));
  });

  test('with no seed, the encoder picks what the stream teaches itself', async () => {
    const { ingest, call, tail } = await commandsFor(newLocation());
    const documents = news(8);
    await ingest(documents);
    await call('run', ...unseeded, ...encoder, '--until-idle');
    expect(await tail()).toEqual(await mineAsRun(documents, ...encoder));
    const plain = await commandsFor(newLocation());
    await plain.ingest(documents);
    await plain.call('run', ...unseeded, '--until-idle');
    const [[verified], [unverified]] = [
      await tail<{ id: string }>('models'),
      await plain.tail<{ id: string }>('models'),
    ];
    expect(verified.id).not.toBe(unverified.id);
  });

  test('a failure of the encoder loses no pair, and makes no dead letter', async () => {
    const location = newLocation();
    const { ingest, tail, mine } = await commandsFor(location);
    const verifier = await Verifier.open(encoderFolder);
    onTestFinished(() => verifier.close());
    const evidenceOf = verifier.evidenceOf.bind(verifier);
    let faults = 2;
    vi.spyOn(verifier, 'evidenceOf').mockImplementation((pairs) =>
      pairs.length > 0 && faults-- > 0 ? Promise.reject(new Error('Out of memory')) : evidenceOf(pairs),
    );
    const warn = vi.fn();
    await ingest(news(10));
    await mineLog({
      ...(typeof location === 'string' ? { state: location } : { kafka: location }),
      models: [Model.empty({ source: 'es', target: 'en' })],
      ...{ verifier, untilIdle: true, logger: { info() {}, warn, error: warn } },
    });
    expect(warn).toHaveBeenCalledWith(expect.objectContaining({ reason: 'Out of memory' }), expect.any(String));
    expect(scoresOf(await tail())).toEqual(scoresOf(await mine(news(10), ...encoder)));
    expect(await tail('dead-letters')).toEqual([]);
  });
}
