// Bundles the command and the workers, because loading 400 modules one by one takes longer than mining a small input.
// The library stays as the compiler wrote it.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = new URL('..', import.meta.url);
const read = (path) => readFileSync(new URL(path, root), 'utf8');

/** `workerScript` in src/records/package.ts finds these by name. */
const WORKERS = [
  'pipeline/threads/mining-worker',
  'pipeline/threads/filter-worker',
  'pipeline/threads/align-worker',
  'log/kafka/group-worker',
  'log/embedded/read-all',
];
/** Of RxJS's 220 modules we use about 40. Every other package is loaded from node_modules, when it is needed. */
const INCLUDED = { rxjs: 'rxjs/LICENSE.txt', tslib: 'tslib/LICENSE.txt' };

/**
 * esbuild makes a file for each set of lazy imports that share some code, which cuts what `mine` needs into a hundred files.
 * When every lazy import also imports `mine`, that code is shared by all of them, and stays in one.
 */
const miningInOneFile = {
  name: 'mining in one file',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import' ? { path: resolve(resolveDir, path), namespace: 'lazy' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `import './src/cli/commands/mine.js'; export * from ${JSON.stringify(path)};`,
      resolveDir: fileURLToPath(root),
    }));
  },
};

const options = {
  absWorkingDir: fileURLToPath(root),
  outdir: 'dist/bundle',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Else esbuild turns each such literal into a call of RegExp, which looks the pattern up every time that it runs.
  supported: { 'regexp-unicode-property-escapes': true, 'regexp-set-notation': true },
  external: Object.keys(JSON.parse(read('package.json')).dependencies).filter((name) => !(name in INCLUDED)),
  alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
  logLevel: 'warning',
};

rmSync(new URL('dist/bundle', root), { recursive: true, force: true });
// Each apart, since code that entries share is cut into many small files.
await Promise.all([
  build({
    ...options,
    entryPoints: { 'cli/main': 'src/cli/main.ts' },
    outdir: 'dist',
    chunkNames: 'bundle/[name]-[hash]',
    plugins: [miningInOneFile],
  }),
  ...WORKERS.map((path) =>
    build({ ...options, entryPoints: [`src/${path}.ts`], chunkNames: `${path.split('/').at(-1)}-[hash]` }),
  ),
]);
const licences = Object.entries(INCLUDED).map(([name, path]) => `${name}\n\n${read(`node_modules/${path}`)}`);
writeFileSync(new URL('dist/bundle/LICENSES.txt', root), licences.join('\n\n'));
