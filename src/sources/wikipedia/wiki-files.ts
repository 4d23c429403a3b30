import { basename } from 'node:path';
import { InputError, messageOf, type ReportProblem } from '../../records/errors.js';
import { languageCode } from '../../text/language-tag.js';
import { ngramsKnow } from '../../text/language/ngrams.js';
import { scriptShares } from '../../text/scripts.js';
import { reopen, type Place } from '../bytes/files.js';
import { languageOf } from '../language.js';
import { asText, type TextFile } from '../text-file.js';
import { namespacesOf, wikiPages } from './dump.js';
import { wikiPartOf, type WikiPart } from './recognise.js';
import { plainText } from './wikitext.js';

export interface WikiFile extends Place {
  part: WikiPart;
  /** As `wikiNamed` gives it. A language may have several wikis. */
  wiki: string;
  lang: string;
}

/** The wikis whose code is no language tag, or is that of another language. */
const TAGS: Record<string, string> = {
  als: 'gsw',
  'bat-smg': 'sgs',
  'be-x-old': 'be-tarask',
  'cbk-zam': 'cbk',
  'fiu-vro': 'vro',
  'map-bms': 'jv-x-bms',
  nb: 'no',
  nrm: 'nrf',
  'roa-rup': 'rup',
  'roa-tara': 'nap-x-tara',
  simple: 'en-simple',
  'zh-classical': 'lzh',
  'zh-min-nan': 'nan',
  'zh-yue': 'yue',
};

/** One language tag for a wiki, whether its database (`zh_yue`) or a link (`zh-yue`, `yue`) names it. */
export function wikiNamed(code: string): string {
  const name = code.replaceAll('_', '-');
  return Object.hasOwn(TAGS, name) ? TAGS[name] : name;
}

/** Whether this is the wiki that its language's code means, as `sr` is and `sh` is not. */
export const isMainWiki = (wiki: string): boolean => !/-|^(sh|mo|tw)$/.test(wiki);

/** Reads a file again from its start. A fault is reported, and what was read before it stands. */
export async function* reread<T>(
  place: Place,
  read: (file: TextFile) => AsyncIterable<T>,
  report: ReportProblem,
): AsyncGenerator<T> {
  try {
    for await (const file of reopen(place)) yield* read(await asText(file));
  } catch (error) {
    report({ origin: place.name, reason: messageOf(error) });
  }
}

export async function identify(places: Place[], languages: string[], report: ReportProblem): Promise<WikiFile[]> {
  const files: WikiFile[] = [];
  for (const place of places) {
    const describe = async function* (file: TextFile): AsyncGenerator<WikiFile> {
      const part = wikiPartOf(file);
      if (!part) throw new InputError('it is neither a MediaWiki XML dump nor a langlinks, redirect or page table');
      const database =
        /(?:Database: |<dbname>)([a-z_]+?)wik/.exec(file.head) ?? /^([a-z_]+?)wik/.exec(basename(file.name));
      const wiki = [database, /xml:lang="([\w-]+)"/.exec(file.head)]
        .map((found) => wikiNamed(found?.[1] ?? ''))
        .find(languageCode);
      const claimed = wiki && languageCode(wiki);
      const lang = part === 'dump' ? await dumpLanguage(file, claimed, languages) : claimed;
      if (!lang) throw new InputError('it does not say which wiki it is from; name it like eswiki-langlinks.sql.gz');
      yield { ...place, part, wiki: lang === claimed ? wiki! : lang, lang };
    };
    for await (const file of reread(place, describe, report)) files.push(file);
  }
  return files;
}

const SAMPLE_CHARS = 20_000;
const SAMPLE_PAGES = 100;

/** An export put together by hand often keeps another wiki's header, so the first articles are checked against it. */
async function dumpLanguage(
  file: TextFile,
  claimed: string | undefined,
  languages: string[],
): Promise<string | undefined> {
  const namespaces = namespacesOf(file);
  const sample: string[] = [];
  try {
    for await (const { wikitext, redirect } of wikiPages(file)) {
      if (redirect) continue;
      const { text } = plainText(wikitext.slice(0, 5 * SAMPLE_CHARS), claimed ?? '', namespaces);
      sample.push(...text.split('\n\n').filter((paragraph) => paragraph.length > 150));
      if (sample.join('').length > SAMPLE_CHARS || sample.push('') > SAMPLE_PAGES) break;
    }
  } catch {
    // The full pass reports it.
  }
  const text = sample.join('\n\n');
  // The detector would take a small language for its large neighbour.
  if (!text.trim() || (claimed && !ngramsKnow(claimed, scriptShares(text)))) return claimed;
  return languageOf({ kind: 'page', lang: claimed }, text, languages) ?? claimed;
}
