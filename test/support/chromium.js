import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The system's own; playwright-core downloads no browser. */
export function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

export async function launchChromium(executablePath = findChromium()) {
  if (!executablePath) throw new Error('There is no chromium on PATH. Install it.');
  return (await import('playwright-core')).chromium.launch({ executablePath });
}
