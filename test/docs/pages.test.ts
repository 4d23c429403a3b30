import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { follow, root, workplace } from './guide-runner.js';

const pages = readdirSync(join(root, 'docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => join('docs', name));
const read = (page) => readFileSync(join(root, page), 'utf8');
/** These need sites, networks or Marian, and guides.test.ts follows them. */
const WITH_SERVERS = /daily-news|real-time-posts|retraining|fine-tuning/;

test.each(pages.filter((page) => read(page).includes('```sh') && !WITH_SERVERS.test(page)))(
  'after the quick start, the commands of %s run and print what it shows',
  { timeout: 120_000 },
  async (page) => {
    const place = workplace();
    await place.shell(`cp -r "${root}/examples" .`);
    const onServer = async ({ url }) => expect((await fetch(url)).status).toBe(200);
    expect((await follow('README.md', place, { onServer }))('paramine mine').stdout).toContain('\t');
    expect((await follow(page, place, { onServer }))('paramine')).toBeDefined();
  },
);

test('every link leads to a file, and to a heading in it', () => {
  const anchorsOf = (page) =>
    read(page)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  const broken = ['README.md', ...pages].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});
