import type { ReportProblem } from '../../records/errors.js';
import { hashText } from '../../text/hash.js';
import { languageCode } from '../../text/language-tag.js';
import { wikiPages } from './dump.js';
import { NumberMap } from '../number-map.js';
import { sqlRows } from './sql-table.js';
import { isMainWiki, reread, type WikiFile, wikiNamed } from './wiki-files.js';

const MAX_REDIRECT_HOPS = 5;

/** MediaWiki's own rule: underscores are spaces, the first letter is a capital, and a section is no part of a title. */
export function normalTitle(title: string): string {
  const plain = title
    .replace(/#.*/, '')
    .replace(/[_\s]+/g, ' ')
    .trim()
    .normalize();
  return plain.charAt(0).toUpperCase() + plain.slice(1);
}

/** 53 bits, so that 30 million titles collide once in twenty runs, and then only for one pair of them. */
export function titleKey(wiki: string, title: string): number {
  const name = `${wiki}:${normalTitle(title)}`;
  return (hashText(name, 1) >>> 7) * 2 ** 30 + hashText(name, 2);
}

/** Which articles are about the same topic (Smith 2013, 3.2.1). It holds hashes of titles, never a title or a text. */
export class Interwiki {
  readonly #redirects = new NumberMap();
  readonly #topics = new NumberMap();

  get isEmpty(): boolean {
    return this.#topics.size === 0;
  }

  /** One number for an article, its redirects and its counterparts in the other languages. */
  topicOf(wiki: string, title: string): number | undefined {
    return this.#topics.get(this.#resolve(titleKey(wiki, title)));
  }

  isRedirect(wiki: string, title: string): boolean {
    return this.#redirects.get(titleKey(wiki, title)) !== undefined;
  }

  /** Keeps the links to the wikis of the files, and to the main wiki of each other language. `onLink` is told each linked title as the table spells it. */
  static async build(
    files: WikiFile[],
    languages: string[],
    report: ReportProblem,
    onLink?: (wiki: string, title: string) => void,
  ): Promise<Interwiki> {
    const interwiki = new Interwiki();
    const pagesByWiki = new Map<string, NumberMap>();
    for (const wiki of new Set(files.map((file) => file.wiki))) {
      pagesByWiki.set(
        wiki,
        await interwiki.#readTitles(
          files.filter((file) => file.wiki === wiki),
          report,
        ),
      );
    }
    const others = languages.filter((lang) => files.every((file) => file.lang !== lang));
    const isWanted = (wiki: string): boolean =>
      pagesByWiki.has(wiki) || (isMainWiki(wiki) && others.includes(languageCode(wiki) ?? ''));
    const wanted = new Map<string, string | false>();
    for (const table of files.filter(({ part }) => part === 'langlinks')) {
      const pages = pagesByWiki.get(table.wiki)!;
      if (pages.size === 0)
        report({ origin: table.name, reason: `it needs the ${table.wiki} wiki's pages-articles dump beside it` });
      for await (const rows of reread(table, sqlRows, report)) {
        for (const [id, tag, title] of rows) {
          if (!wanted.has(tag)) wanted.set(tag, isWanted(wikiNamed(tag)) && wikiNamed(tag));
          const [wiki, from] = [wanted.get(tag), pages.get(Number(id))];
          if (!wiki || wiki === table.wiki || from === undefined || !title || title.includes('#')) continue;
          if (interwiki.#redirects.get(from) !== undefined) continue;
          interwiki.#join(from, interwiki.#resolve(titleKey(wiki, title)));
          onLink?.(wiki, title);
        }
      }
    }
    return interwiki;
  }

  /** Notes one wiki's redirects, and returns its titles by page id. With both tables, the dump is not read. */
  async #readTitles(files: WikiFile[], report: ReportProblem): Promise<NumberMap> {
    const pages = new NumberMap();
    const parts = (wanted: WikiFile['part']): WikiFile[] => files.filter(({ part }) => part === wanted);
    for (const table of parts('page')) {
      for await (const rows of reread(table, sqlRows, report)) {
        for (const [id, namespace, title] of rows)
          if (namespace === '0') pages.set(Number(id), titleKey(table.wiki, title));
      }
    }
    for (const dump of pages.size > 0 && parts('redirect').length > 0 ? [] : parts('dump')) {
      // A fault in the dump is reported when its articles are read.
      for await (const { id, title, redirect } of reread(dump, wikiPages, () => {})) {
        if (id > 0) pages.set(id, titleKey(dump.wiki, title));
        if (redirect) this.#redirects.set(titleKey(dump.wiki, title), titleKey(dump.wiki, redirect));
      }
    }
    for (const table of parts('redirect')) {
      for await (const rows of reread(table, sqlRows, report)) {
        for (const [id, namespace, title] of rows) {
          const from = pages.get(Number(id));
          if (from !== undefined && namespace === '0') this.#redirects.set(from, titleKey(table.wiki, title));
        }
      }
    }
    return pages;
  }

  #resolve(key: number): number {
    for (let hops = 0; hops < MAX_REDIRECT_HOPS; hops++) key = this.#redirects.get(key) ?? key;
    return key;
  }

  #join(one: number, other: number): void {
    const topic = this.#topics.get(one) ?? this.#topics.get(other) ?? Math.min(one, other);
    for (const key of [one, other]) if (this.#topics.get(key) === undefined) this.#topics.set(key, topic);
  }
}
