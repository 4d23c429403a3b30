import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { packageRoot } from '../records/package.js';

/** The encoder's packages take 300 MB, so they are optional peers. Throws, with the remedy, unless all are there. */
export function checkRuntime(): void {
  const manifest = new URL('package.json', packageRoot);
  const { peerDependencies } = JSON.parse(readFileSync(manifest, 'utf8')) as Record<string, Record<string, string>>;
  const isMissing = (name: string): boolean => {
    try {
      return !createRequire(manifest).resolve(name);
    } catch {
      return true;
    }
  };
  const missing = Object.entries(peerDependencies).filter(([name]) => isMissing(name));
  if (missing.length === 0) return;
  const packages = missing.map(([name, range]) => `"${name}@${range}"`).join(' ');
  throw new Error(
    'An encoder needs packages that are not installed. Run this where Paramine is installed, with --global if it is global:\n' +
      `  ONNXRUNTIME_NODE_INSTALL=skip npm install ${packages}`,
  );
}
