import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { describe, expect, it } from 'vitest';
import { addHostOptions, excludedHostsOf } from '../../src/cli/options/host-options.js';
import { configOf } from '../../src/cli/config/stream-settings.js';
import { countInto } from '../../src/records/tally.js';
import { prepareDocument } from '../../src/sources/prepare.js';
import { HostList, hostName } from '../../src/text/hosts.js';
import { temporaryFolder } from '../support/logs.js';

describe('a host as users write it', () => {
  it.each([
    ['Example.COM', 'example.com'],
    [' example.com. ', 'example.com'],
    ['www.example.com', 'example.com'],
    ['*.example.com', 'example.com'],
    ['.example.com', 'example.com'],
    ['example.com:8080/news', 'example.com'],
    ['HTTPS://reader@WWW.Example.com./a?b=c.org#d', 'example.com'],
    ['españa.example', 'xn--espaa-rta.example'],
    ['ESPAN\u0303A.example', 'xn--espaa-rta.example'],
    ['www.com', 'www.com'],
    ['2001:db8::1', '[2001:db8::1]'],
    ['two words', undefined],
    ['news*.example.com', undefined],
    ['', undefined],
  ])('%j is %s', (written, host) => expect(hostName(written)).toBe(host));
});

describe('a list of hosts', () => {
  const list = new HostList(['example.com', 'es.news.example', 'xn--espaa-rta.example']);

  it.each([
    'https://example.com',
    'http://a.b.EXAMPLE.com.:81/x',
    'example.com/no-scheme',
    'https://www.es.news.example/',
    'https://www.españa.example/hoy',
  ])('holds %s', (url) => expect(list.holds({ url })).toBe(true));

  it.each([
    'https://notexample.com/',
    'https://example.com.other.example/',
    'https://other.example/example.com',
    'https://example.com@other.example/',
    'https://news.example/',
    'not an address',
  ])('does not hold %s', (url) => expect(list.holds({ url })).toBe(false));

  it("takes a crawled page's id for its address, but not a file's name", () => {
    expect(list.holdsEitherSide({ source: { doc: 'a1' }, target: { doc: 'https://example.com/a' } })).toBe(true);
    expect(list.holds({ id: 'example.com' })).toBe(false);
  });
});

describe('the flags', () => {
  const hostsOf = async (...flags: string[]) => {
    const command = addHostOptions(new Command().exitOverride().configureOutput({ writeErr() {} }));
    return excludedHostsOf(command.parse(flags, { from: 'user' }).opts());
  };
  const fileOf = (content: string | Buffer) => {
    const path = join(temporaryFolder(), 'hosts.txt');
    writeFileSync(path, content);
    return path;
  };

  it.each([
    'added,reason,host\n2026-03-01,take-down,a.example\n',
    'Complaint URL;Reason;Domain name\nhttps://court.example/1;"copied; twice";a.example\n',
    'url\thost\nhttps://court.example/1\ta.example\n',
    '1,2026-03-01,0.95,ana@court.example,a.example,see court.example\n',
  ])('find the hosts of the table %j', async (table) =>
    expect(await hostsOf('--exclude-host-file', fileOf(table))).toEqual(['a.example']),
  );

  it.each(['added,reason\n2026-03-01,take-down\n', 'added,host\n2026-03-01,\n'])('refuse the table %j', (table) =>
    expect(hostsOf('--exclude-host-file', fileOf(table))).rejects.toThrow(/hosts.txt:\d: .* is not a host/),
  );

  it('add up, with files as spreadsheets and block lists have them', async () => {
    const table = Buffer.from('\ufeffHost;Pairs\r\n"C.example";12\r\n\r\n', 'utf16le');
    const blockList = '# copies\n0.0.0.0 d.example # since May\nhttps://e.example/a#b\n';
    const flags = ['--exclude-host', 'b.example, a.example', '--exclude-host', 'https://f.example/1,2'];
    expect(await hostsOf(...flags, ...[table, blockList].flatMap((it) => ['--exclude-host-file', fileOf(it)]))).toEqual(
      [...'abcdef'].map((name) => `${name}.example`),
    );
  });

  it('refuse what would exclude nothing', async () => {
    await expect(hostsOf('--exclude-host', 'hosts.txt')).rejects.toThrow('--exclude-host-file');
    await expect(hostsOf('--exclude-host', 'two words')).rejects.toThrow('Give a host');
    await expect(hostsOf('--exclude-host-file', fileOf('a.example\nb.example c.example\n'))).rejects.toThrow(
      /hosts.txt:2: "b.example c.example" is not a host/,
    );
  });
});

it('drops a document of an excluded site before it can pair', async () => {
  const tally = {};
  const options = { languages: ['es', 'en'], count: countInto(tally), excludedHosts: ['example.com'] };
  const at = (url: string) => prepareDocument({ url, lang: 'en', text: 'The bridge is open.' }, options);
  expect(await at('https://news.example.com/1')).toEqual([]);
  expect(await at('https://news.example/1')).toHaveLength(1);
  expect(tally).toEqual({ 'dropped.prepare.excluded-host': 1 });
});

it("adds the flags' hosts to those of the config file and the environment", async () => {
  const config = join(temporaryFolder(), 'paramine.yaml');
  writeFileSync(config, 'exclude-host: [A.example, https://b.example/]');
  const values = await configOf({ config, excludeHost: ['d.example'] }, { PARAMINE_EXCLUDE_HOST: 'c.example' });
  expect(await excludedHostsOf(values)).toEqual(['a.example', 'b.example', 'c.example', 'd.example']);
});
