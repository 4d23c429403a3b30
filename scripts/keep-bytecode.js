// Runs the bundled command with the arguments given, and keeps the bytecode of every function that it has called by then.
import { writeFileSync } from 'node:fs';
import v8 from 'node:v8';
import { BYTECODE, compileBundle, loadBundle } from '../dist/cli/process/bundle.js';

// V8 takes bytecode only under the flags that it was kept with, and a command starts with none set.
v8.setFlagsFromString = () => {};

const script = compileBundle();
await loadBundle(script).run();
writeFileSync(BYTECODE, script.createCachedData());
