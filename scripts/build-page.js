// Bundles the dashboard's page into dist/, so that it loads nothing from elsewhere. `npm run typecheck` checks its types.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = new URL('..', import.meta.url);
const licence = readFileSync(new URL('node_modules/preact/LICENSE', root), 'utf8');

await build({
  absWorkingDir: fileURLToPath(root),
  entryPoints: ['main.tsx', 'style.css', 'index.html', 'icon.svg'].map((name) => `src/dashboard/web/${name}`),
  outdir: 'dist/dashboard/page',
  loader: { '.html': 'copy', '.svg': 'copy' },
  footer: { js: `/* Includes Preact.\n\n${licence}*/` },
  bundle: true,
  minify: true,
  format: 'esm',
  target: ['chrome111', 'firefox115', 'safari16.4'],
  logLevel: 'warning',
});
