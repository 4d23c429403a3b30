// Our own readers beside the kept libraries that could replace them, on the same inputs. See docs/architecture.md.
// usage: node bench/libraries.js DATA_FOLDER WORK_FOLDER
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { SchemaRegistry } from '../dist/log/avro/registry.js';
import { ByteReader } from '../dist/sources/bytes/byte-reader.js';
import { warcRecords } from '../dist/sources/formats/warc-records.js';
import { readDocuments } from '../dist/sources/read.js';
import { splitRows } from '../dist/sources/rows.js';
import { plainText } from '../dist/sources/wikipedia/wikitext.js';
import { execute } from './measure.js';

const LIBRARIES = [
  'csv-parse@7',
  'feedsmith@3',
  'warcio@2',
  'wtf_wikipedia@10',
  '@kafkajs/confluent-schema-registry@3.9',
];
const [data, work] = process.argv.slice(2);
if (!work || !existsSync(join(data, 'formats'))) {
  console.error('Usage: node bench/libraries.js DATA_FOLDER WORK_FOLDER');
  process.exit(2);
}
mkdirSync(work, { recursive: true });
if (!existsSync(join(work, 'node_modules'))) execute('npm', ['install', '--prefix', work, ...LIBRARIES]);
writeFileSync(join(work, 'load.mjs'), 'export default (name) => import(name);');
const { default: load } = await import(resolve(work, 'load.mjs'));

const format = (path) => readFileSync(join(data, 'formats', path));
const chunks = (bytes) =>
  Readable.from(
    Array.from({ length: Math.ceil(bytes.length / 65536) }, (_, n) => bytes.subarray(n * 65536, (n + 1) * 65536)),
  );

/** How many items came, and whether a fault was told. */
async function outcome(read) {
  let items = 0;
  try {
    for await (const item of await read()) items += Array.isArray(item?.rows) ? item.rows.length : 1;
    return `${items}`;
  } catch {
    return `${items}, then an error`;
  }
}

async function compare(name, inputs, readers) {
  for (const [what, input] of Object.entries(inputs)) {
    const cells = [];
    for (const read of readers) {
      await outcome(() => read(input));
      const startedMs = performance.now();
      cells.push(`${await outcome(() => read(input))} in ${Math.round(performance.now() - startedMs)} ms`);
    }
    console.log(`${name}, ${what}: ours ${cells[0]}; theirs ${cells[1]}`);
  }
}

const { parse } = await load('csv-parse');
const rows = Array.from(
  { length: 50_000 },
  (_, n) => `${n},"A sentence, of some length, number ${n}.",Otra frase ${n}.`,
);
await compare(
  'csv-parse',
  {
    '50,000 rows': rows,
    '100 rows, one with an open quote': rows
      .slice(0, 100)
      .map((row, n) => (n === 10 ? '10,"Open,x' : row.replaceAll('"', ''))),
  },
  [
    async function* (lines) {
      for await (const some of splitRows(Readable.from([lines]), ',')) yield { rows: some };
    },
    (lines) =>
      chunks(Buffer.from(lines.join('\n'))).pipe(
        parse({ relax_quotes: true, relax_column_count: true, skip_records_with_error: true }),
      ),
  ],
);

const { parseFeed } = await load('feedsmith');
const feeds = readdirSync(join(data, 'formats/feeds'))
  .filter((name) => !name.endsWith('.json'))
  .map((name) => format(`feeds/${name}`));
await compare(
  'feedsmith',
  { 'the real feeds': feeds, 'each cut at four fifths': feeds.map((bytes) => bytes.subarray(0, 0.8 * bytes.length)) },
  [
    async function* (files) {
      const paths = files.map((bytes, n) => (writeFileSync(join(work, `${n}.xml`), bytes), join(work, `${n}.xml`)));
      yield* readDocuments(paths, {}, () => {});
    },
    function* (files) {
      for (const bytes of files) {
        try {
          const { feed } = parseFeed(String(bytes));
          yield* feed.items ?? feed.entries ?? [];
        } catch {
          // A feed that it refuses gives nothing.
        }
      }
    },
  ],
);

const { WARCParser } = await load('warcio');
const warc = gunzipSync(format('warc/whirlwind.warc.gz'));
await compare(
  'warcio',
  {
    '200 copies of a crawl': Buffer.concat(Array(200).fill(warc)),
    'one cut in half': warc.subarray(0, warc.length / 2),
  },
  [
    (bytes) => warcRecords(new ByteReader(chunks(bytes))),
    async function* (bytes) {
      for await (const record of new WARCParser(chunks(bytes))) yield await record.readFully();
    },
  ],
);

const { default: wtf } = await load('wtf_wikipedia');
const WIKITEXT = [
  ['en', 'It is {{convert|5|ft|6|in|m}} tall.', /5 ft 6 in/],
  ['en', 'It holds 10<sup>4</sup> t.', /10⁴/],
  ['es', 'Nació el {{fecha|3|5|1950}}.', /3 de mayo de 1950/],
  ['es', 'Cubre {{unidad|3|km|2}} de tierra.', /3 km²/],
  ['fr', 'Il part à {{heure|4|30}} du matin.', /4 h 30/],
  ['en', 'He said {{unknown|Go on}} and left.', /^$|Go on/],
];
await compare('wtf_wikipedia', { 'sentences left with no hole, of 6': WIKITEXT }, [
  (cases) => cases.filter(([lang, text, whole]) => whole.test(plainText(text, lang, new Map()).text)),
  (cases) => cases.filter(([, text, whole]) => whole.test(wtf(text).text())),
]);

// A record in JSON has its schema in the registry too, and is read whatever draft that schema is in.
const startedMs = performance.now();
const confluent = await load('@kafkajs/confluent-schema-registry');
console.log(`confluent-schema-registry loads in ${Math.round(performance.now() - startedMs)} ms`);
const SCHEMAS = [
  { schemaType: 'JSON', schema: '{"$schema":"https://json-schema.org/draft/2020-12/schema","type":"object"}' },
  { schemaType: 'JSON', schema: '{"type":"object","properties":{"id":{"type":"string","connect.index":0}}}' },
  { schema: '{"type":"record","name":"A","fields":[{"name":"text","type":["string","null"],"default":null}]}' },
  { schema: '{"type":"record","name":"B","fields":[{"name":"text","type":"string"}]}' },
];
const server = createServer((request, response) => {
  response
    .writeHead(200, { 'content-type': 'application/json' })
    .end(JSON.stringify(SCHEMAS[request.url.split('/').at(-1) - 1]));
}).listen(0, '127.0.0.1');
await once(server, 'listening');
const url = `http://127.0.0.1:${server.address().port}`;
const fetched = (get) => async () =>
  (await Promise.allSettled(SCHEMAS.map((_, at) => get(at + 1)))).filter(({ value }) => value);
await compare('confluent-schema-registry', { "other producers' schemas fetched, of 4": [] }, [
  fetched((id) => new SchemaRegistry({ url }).schema(id)),
  fetched((id) => new confluent.SchemaRegistry({ host: url }).getSchema(id)),
]);
server.close().closeAllConnections();
