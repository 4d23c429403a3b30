import { findChromium } from './chromium.js';

const notice = '!!! SKIPPED ALL BROWSER TESTS of the dashboard: install Chromium, so that it is on PATH';

export default function setUp(project) {
  const path = findChromium();
  if (!path && process.env.PARAMINE_TEST_NO_SKIP) {
    throw new Error(`PARAMINE_TEST_NO_SKIP is set, and these would be skipped:\n${notice}`);
  }
  project.provide('chromium', path ?? '');
  return () => {
    if (!path) console.warn(`\n${'!'.repeat(100)}\n${notice}\n${'!'.repeat(100)}\n`);
  };
}
