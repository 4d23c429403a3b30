import type { InputDocument } from '../../records/document.js';
import { baseLanguage } from '../../text/language-tag.js';
import type { Place } from '../bytes/files.js';
import type { ReadContext } from '../formats/format.js';
import type { TextFile } from '../text-file.js';
import { namespacesOf, wikiPages } from './dump.js';
import { Interwiki, normalTitle } from './interwiki.js';
import { Spill } from './spill.js';
import { identify, reread, type WikiFile, wikiNamed } from './wiki-files.js';
import { plainText } from './wikitext.js';

const topicName = (topic: number): string => `wiki:${topic.toString(36)}`;

/**
 * Reads dumps and their tables, given in any order. With a langlinks table, only linked articles come out, and those
 * about one topic come out together, so that pairing holds none of them for long.
 */
export async function* readWikipedia(places: Place[], context: ReadContext): AsyncGenerator<InputDocument> {
  const { report, count } = context;
  const languages = context.languages?.map(baseLanguage) ?? [];
  const files = await identify(places, languages, report);
  const dumps = files.filter(({ part }) => part === 'dump');
  const dumped = [...new Set(dumps.map(({ wiki }) => wiki))];
  if (dumps.length === 0) {
    for (const { name } of files)
      report({ origin: name, reason: "a table holds no text; give the wiki's pages-articles dump too" });
    return;
  }
  const hasLinks = files.some(({ part }) => part === 'langlinks');
  const interwiki = hasLinks ? await Interwiki.build(files, languages, report) : new Interwiki();
  const spill = hasLinks && dumped.length > 1 ? new Spill() : undefined;
  // English is the largest wiki, so it is the one that streams past the others.
  const last = dumped.includes('en') ? 'en' : dumped.at(-1);
  try {
    for (const dump of dumps.toSorted((a, b) => Number(a.wiki === last) - Number(b.wiki === last))) {
      for await (const { topic, convert } of reread(dump, (file) => articlesOf(file, dump, interwiki), report)) {
        if (!hasLinks) yield convert();
        else if (topic === undefined) count('dropped.read.no-interwiki-link');
        else if (!spill) yield convert();
        else if (dump.wiki !== last) spill.put(topic, convert());
        else {
          const counterparts = spill.take(topic);
          if (counterparts.length > 0) yield* [...counterparts, convert()];
          else count('dropped.read.no-counterpart');
        }
      }
    }
    for (const documents of spill?.rest() ?? []) {
      if (documents.length > 1) yield* documents;
      else count('dropped.read.no-counterpart');
    }
  } finally {
    spill?.close();
  }
}

/** Converting is the costly step, so it waits until an article is known to be wanted. */
async function* articlesOf(
  file: TextFile,
  { wiki, lang }: WikiFile,
  interwiki: Interwiki,
): AsyncGenerator<{ topic?: number; convert: () => InputDocument }> {
  const namespaces = namespacesOf(file);
  const [, code = '', project] = /<base>https?:\/\/([a-z-]+)\.(wik\w+\.org)\//.exec(file.head) ?? [];
  // The header may be another wiki's.
  const site = project && `${wikiNamed(code) === wiki ? code : wiki}.${project}`;
  for await (const { title, wikitext, redirect } of wikiPages(file)) {
    if (redirect) continue;
    const topic = interwiki.topicOf(wiki, title);
    const convert = (): InputDocument => {
      const { text, marks } = plainText(wikitext, lang, namespaces);
      for (const mark of marks) {
        if (mark.type !== 'link') continue;
        const linked = interwiki.topicOf(wiki, mark.target!);
        mark.target = linked === undefined ? normalTitle(mark.target!) : topicName(linked);
      }
      const url = site && `https://${site}/wiki/${encodeURIComponent(title.replaceAll(' ', '_'))}`;
      // A revision's time says nothing of when its counterpart was written, so articles are undated.
      return {
        id: `${wiki}:${title}`,
        lang,
        title,
        text,
        marks,
        ...(url && { url }),
        ...(topic && { link: topicName(topic) }),
      };
    };
    yield { topic, convert };
  }
}
