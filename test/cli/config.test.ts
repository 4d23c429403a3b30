import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { configOf, streamSettingsOf } from '../../src/cli/config/stream-settings.js';
import { UsageError } from '../../src/records/errors.js';
import { temporaryFolder } from '../support/logs.js';

function fileWith(text: string | Buffer): string {
  const path = join(temporaryFolder(), 'paramine.yaml');
  writeFileSync(path, text);
  return path;
}

test('flags are over the environment, which is over the file, which is over the defaults', async () => {
  const config = fileWith('window: 1d\npartners: 2\nsettle: 0\nstate: here\nkafka:\n  session-timeout: 7s\n');
  const environment = { PARAMINE_WINDOW: '2 days', PARAMINE_PARTNERS: '4', PARAMINE_BROKERS: 'a:1,b:2' };
  const values = await configOf({ config, ...{ partners: 5 } }, environment);
  expect(values).toMatchObject({ window: 2 * 86_400_000, partners: 5, settle: 0, shards: 1, state: undefined });
  expect(streamSettingsOf(values).location).toMatchObject({ brokers: ['a:1', 'b:2'], sessionTimeoutMs: 7000 });
});

test('lists, switches and paths read as people write them', async () => {
  const config = fileWith(
    'model: [a.model, b.model]\nextract: [sentences]\nstages: pair, dedup\nlearn: yes\ndedup: false\nretention:\n  parallel: 12h\n',
  );
  const values = await configOf({ config }, {});
  const model = ['a.model', 'b.model'].map((name) => join(dirname(config), name));
  expect(values).toMatchObject({ model, extract: ['sentences'], stages: ['pair', 'dedup'], learn: true, dedup: false });
  expect(streamSettingsOf(values).retentionDays).toMatchObject({ parallel: 0.5, news: 30 });
});

test('a file saved on Windows gives the same settings', async () => {
  const text = '# ventana: 2 días\r\nwindow: 2d\r\nkafka:\r\n  prefix: mt.';
  for (const bytes of [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(text, 'latin1'),
  ]) {
    expect(await configOf({ config: fileWith(bytes) }, {})).toMatchObject({
      window: 2 * 86_400_000,
      'kafka.prefix': 'mt.',
    });
  }
});

test.each([
  ['windw: 5d', /windw is not a setting. Did you mean window\?/],
  ['kafka:\n  prefx: a', /kafka.prefx is not a setting. Did you mean kafka.prefix\?/],
  ['window: 5', /window: "5" is not valid. Give a time with its unit/],
  ['window: [1d, 2d]', /window: "1d,2d" is not valid/],
  ['shards: 0\nport: http', /shards: "0" is not valid.*\n.*port: "http" is not valid/],
  ['state: {a: 1}', /state: give a value/],
  ['state: a\nbrokers: b:1', /Both state and brokers/],
  ['version: 2', /version: "2" is not valid/],
  ['sources:\n  feeds: [not-an-address]', /sources.feeds.0.url: must be a full address/],
  ['window: 1d\nwindow: 2d', /line 2: Map keys must be unique/],
  ['- a list', /"key: value" lines/],
])('%j is refused by its key', async (text, message) => {
  const error = await configOf({ config: fileWith(text) }, {}).catch((error: unknown) => error);
  expect(error).toBeInstanceOf(UsageError);
  expect(String(error)).toMatch(message);
});

test('a wrong variable is named', async () => {
  await expect(configOf({}, { PARAMINE_IDLE_FLUSH: 'soon' })).rejects.toThrow(/^PARAMINE_IDLE_FLUSH: "soon"/);
});

test.each([
  'kafka:\n  sasl:\n    password: hunter2',
  'schemaRegistry:\n  url: https://me:hunter2@example.org',
  'kafka: {sasl: {password: hunter2',
])('a secret in %j is refused and not shown', async (text) => {
  const error = await configOf({ config: fileWith(text) }, {}).catch(String);
  expect(error).toMatch(/^UsageError/);
  expect(error).not.toMatch(/hunter2/);
});
