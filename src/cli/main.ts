#!/usr/bin/env node
import { compileBundle, runBundle } from './process/bundle.js';

// The bundle loads its packages with `require`, which Node 21 and the early 22s refuse for ES modules.
if (process.features.require_module) runBundle(compileBundle());
else await import('./program.js');
