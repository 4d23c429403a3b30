import { InputError, type ReportProblem } from '../../records/errors.js';
import type { LanguagePair, TextPair } from '../../records/pairs.js';
import { baseLanguage, languageCode } from '../../text/language-tag.js';
import { openFiles, type Place } from '../bytes/files.js';
import type { TextFile } from '../text-file.js';
import { namespacesOf, wikiPages } from './dump.js';
import { Interwiki, normalTitle, titleKey } from './interwiki.js';
import { NumberMap } from '../number-map.js';
import { sqlRows } from './sql-table.js';
import { identify, reread, type WikiFile } from './wiki-files.js';
import { plainText } from './wikitext.js';

/** "Mercury (planet)" is called "Mercury". */
const withoutQualifier = (title: string): string => normalTitle(title).replace(/ ?[(（][^()（）]*[)）]$/, '');

async function* titlesIn(file: WikiFile, report: ReportProblem): AsyncGenerator<string> {
  if (file.part === 'dump') for await (const { title } of reread(file, wikiPages, report)) yield title;
  if (file.part !== 'page') return;
  for await (const rows of reread(file, sqlRows, () => {}))
    yield* rows.filter((row) => row[1] === '0').map((row) => row[2]);
}

/**
 * A seed dictionary from Wikipedia alone (Smith 2013, 6.5): the titles of linked articles, then each link's anchor text
 * with the other language's title of the article it points to. Each entry comes once.
 */
export async function* wikipediaDictionary(
  paths: string[],
  languages: LanguagePair,
  report: ReportProblem,
  { anchors = true } = {},
): AsyncGenerator<TextPair> {
  const [source, target] = [languages.source, languages.target].map(baseLanguage);
  const places: Place[] = [];
  for await (const { name, path } of openFiles(paths, report)) places.push({ name, path });
  const files = (await identify(places, [source, target], report)).filter(
    ({ lang }) => lang === source || lang === target,
  );
  if (!files.some(({ part }) => part === 'langlinks')) {
    throw new InputError(
      `no langlinks table of the ${source} or ${target} wiki is among the files; add one, such as ${source}wiki-latest-langlinks.sql.gz`,
    );
  }
  const linked: [wiki: string, title: string][] = [];
  const interwiki = await Interwiki.build(files, [source, target], report, (wiki, title) => linked.push([wiki, title]));
  const titles = { [source]: new Map<number, string>(), [target]: new Map<number, string>() };
  const note = (wiki: string, title: string): void => {
    const topic = interwiki.isRedirect(wiki, title) ? undefined : interwiki.topicOf(wiki, title);
    if (topic !== undefined) titles[languageCode(wiki)!].set(topic, withoutQualifier(title));
  };
  for (const [wiki, title] of linked.splice(0)) note(wiki, title);
  for (const file of files) for await (const title of titlesIn(file, report)) note(file.wiki, title);

  const seen = new NumberMap();
  function* once(...pair: [string | undefined, string | undefined]): Generator<TextPair> {
    const key = titleKey('', pair.join('\0').toLowerCase());
    if (!pair.every((side) => side && /\p{L}/u.test(side)) || seen.get(key)) return;
    seen.set(key, 1);
    yield pair as TextPair;
  }
  for (const [topic, title] of titles[source]) yield* once(title, titles[target].get(topic));
  for (const { wiki, lang, ...dump } of anchors ? files.filter(({ part }) => part === 'dump') : []) {
    const anchorsIn = async function* (file: TextFile): AsyncGenerator<TextPair> {
      const namespaces = namespacesOf(file);
      for await (const { wikitext, redirect } of wikiPages(file)) {
        const { text, marks } = plainText(redirect ? '' : wikitext, lang, namespaces);
        for (const { type, start, end, target: title = '' } of marks) {
          // A link to a section is about the section, not the article.
          const topic = type === 'link' && !title.includes('#') ? interwiki.topicOf(wiki, title) : undefined;
          if (topic === undefined) continue;
          const anchor = text.slice(start, end);
          yield* lang === source ? once(anchor, titles[target].get(topic)) : once(titles[source].get(topic), anchor);
        }
      }
    };
    yield* reread(dump, anchorsIn, () => {});
  }
}
