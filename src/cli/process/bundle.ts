// The bundled command, and V8's bytecode for it. scripts/bundle.js makes both. Node 20 takes bytecode only for a plain script.
import { createRequire } from 'node:module';
import type { Script } from 'node:vm';

type Program = typeof import('../program.js');

const BUNDLE = new URL('../../bundle/paramine.js', import.meta.url);
/** Under any other Node there is no such file, and V8 compiles the source. */
export const BYTECODE = new URL(`paramine.${process.version}-${process.arch}.bytecode`, BUNDLE);

const require = createRequire(BUNDLE);
// An `import` of these would load every lazy part of them.
const { existsSync, readFileSync } = require('node:fs') as typeof import('node:fs');
const vm = require('node:vm') as typeof import('node:vm');

/** The script's value is a function of `require`, `module` and `import.meta`. */
export function compileBundle(): Script {
  const cachedData = existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined;
  return new vm.Script(readFileSync(BUNDLE, 'utf8'), { filename: BUNDLE.href, cachedData });
}

export function loadBundle(script: Script): Program {
  const module = {} as { exports: Program };
  const define = script.runInThisContext() as (load: NodeJS.Require, module: object, meta: Partial<ImportMeta>) => void;
  define(require, module, { url: BUNDLE.href, resolve: import.meta.resolve });
  return module.exports;
}
