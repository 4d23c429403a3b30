#!/usr/bin/env node
import { compileBundle, loadBundle } from './process/bundle.js';

// The bundle loads its packages with `require`, which Node 21 and the early 22s refuse for ES modules.
const { run } = process.features.require_module ? loadBundle(compileBundle()) : await import('./program.js');
// Awaited here, so that work which never ends cannot exit with 0.
await run();
