import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { jsonLines } from './cli.js';
import { temporaryFolder } from './logs.js';

export const eventually = (read) => expect.poll(read, { timeout: 30_000 });

/** A tab that is closed after the test, which fails if a script of the page has thrown. */
export async function openTab(browser, url) {
  const page = await browser.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  onTestFinished(() => page.close().then(() => expect(faults).toEqual([])));
  await page.goto(url);
  const button = (name) => page.getByRole('button', { name });
  return Object.assign(page, {
    button,
    tab: (name) => page.locator('nav').getByRole('link', { name }).click(),
    texts: (selector) => page.locator(selector).allTextContents(),
    says: (words) => page.getByText(words).first().waitFor(),
    keys: async (keys) => {
      for (const key of keys) await page.keyboard.press(key);
    },
    /** Corrects the English of the open pair. */
    correct: async (text) => {
      await button(/^Correct/).click();
      await page.getByLabel('English').fill(text);
      await button('Save the correction').click();
    },
  });
}

/** Exports to a new folder, by the `call` of `commandsFor`. */
export async function exportBy(call) {
  const folder = temporaryFolder();
  await call('export', '--out', folder, '--until-idle');
  const shards = readdirSync(folder).filter((name) => /\d\.jsonl$/.test(name));
  const pairs = shards.flatMap((name) => jsonLines(readFileSync(join(folder, name), 'utf8')));
  return { folder, pairs, targets: pairs.map(({ target }) => target.text) };
}
