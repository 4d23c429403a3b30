// Bundles the command and the workers, because loading 400 modules one by one takes longer than mining a small input.
// The library stays as the compiler wrote it.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = new URL('..', import.meta.url);
const read = (path) => readFileSync(new URL(path, root), 'utf8');

/** `workerScript` in src/records/package.ts finds these by name. */
const WORKERS = [
  'pipeline/threads/mining-worker',
  'pipeline/threads/filter-worker',
  'pipeline/threads/training-worker',
  'pipeline/threads/teaching-worker',
  'encoder/encoder-worker',
  'log/kafka/group-worker',
  'log/embedded/read-all',
];
/** Every command needs these. Any other package is loaded from node_modules, when it is needed. */
const INCLUDED = { commander: 'commander/LICENSE', rxjs: 'rxjs/LICENSE.txt', tslib: 'tslib/LICENSE.txt' };

const { dependencies, peerDependencies } = JSON.parse(read('package.json'));
const options = {
  absWorkingDir: fileURLToPath(root),
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Else esbuild turns each such literal into a call of RegExp, which looks the pattern up every time that it runs.
  supported: { 'regexp-unicode-property-escapes': true, 'regexp-set-notation': true },
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !(name in INCLUDED)),
  alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
  logLevel: 'warning',
};

/** One script, in the form that src/cli/process/bundle.ts runs. Its parts are still set up only when they are first imported. */
const command = {
  ...options,
  entryPoints: ['src/cli/program.ts'],
  outfile: 'dist/bundle/paramine.js',
  format: 'cjs',
  // Less to read at each start. The names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 120,
  supported: { ...options.supported, 'dynamic-import': false },
  define: { 'import.meta': 'importMeta' },
  banner: { js: '(function (require, module, importMeta) {' },
  footer: { js: '})' },
};
/** Each apart, since code that entries share is cut into many small files. */
const workers = WORKERS.map((path) => ({
  ...options,
  entryPoints: [`src/${path}.ts`],
  outdir: 'dist/bundle',
  format: 'esm',
  splitting: true,
  chunkNames: `${path.split('/').at(-1)}-[hash]`,
}));

rmSync(new URL('dist/bundle', root), { recursive: true, force: true });
await Promise.all([command, ...workers].map((each) => build(each)));
chmodSync(new URL('dist/cli/main.js', root), 0o755);
const licences = Object.entries(INCLUDED).map(([name, path]) => `${name}\n\n${read(`node_modules/${path}`)}`);
writeFileSync(new URL('dist/bundle/LICENSES.txt', root), licences.join('\n\n'));

// Mining the samples calls most of what any mining calls. Their model is of no further use.
const node = (...args) => execFileSync(process.execPath, args, { cwd: root, stdio: 'pipe', encoding: 'utf8' });
const model = 'dist/bundle/sample.model';
node('dist/cli/main.js', 'train', '--langs', 'es-en', '--corpus', 'examples/seed.es-en.tsv', '--out', model);
node('scripts/keep-bytecode.js', 'mine', 'examples/news.jsonl', '--model', model);
rmSync(new URL(model, root));
