import { isDeletion } from '../records/deletion.js';
import type { Document } from '../records/document.js';
import type { Journal, Restorable } from '../records/journal.js';
import { RecentIds } from '../records/recent-ids.js';
import { keptTokensOf, tokenizedSentencesOf, withTokens } from '../text/document-tokens.js';
import { hashText } from '../text/hash.js';

/** What is remembered of the latest version of a document. */
interface Version {
  /** Which of the documents that came under its id it is, from 1. */
  number: number;
  timeMs?: number;
  content: number;
  /** Only under an id that is a count: its address, its title, and pieces of which an edit leaves most as they were. */
  address?: number;
  title?: number;
  pieces?: number[];
}

/** An id that is a count, perhaps after a prefix. Hashes, addresses and the ids of posts never start again. */
const COUNTER = /^\D{0,40}\d{1,9}(?:[-_.]\d{1,6})?$/;
const MOST_IDS = 400_000;
const MOST_UNDER_ONE_ID = 32;
const SAMPLED_SENTENCES = 4;
const END_CHARACTERS = 30;

function piecesOf(document: Document): number[] {
  const { publishedAt, text } = document;
  const whole = [publishedAt, text.slice(0, END_CHARACTERS), text.slice(-END_CHARACTERS)];
  const sentences = tokenizedSentencesOf(document).flatMap(({ isTitle, print }) => (isTitle ? [] : print));
  const sampled = sentences.sort((a, b) => a - b).slice(0, SAMPLED_SENTENCES);
  return [...new Set([...whole.flatMap((piece) => (piece ? hashText(piece) : [])), ...sampled])];
}

/** From 0 to 1; at a half or more they are versions of one document. */
function likeness(a: Omit<Version, 'number'>, b: Version): number {
  if (a.content === b.content || !a.pieces || !b.pieces) return 1;
  if (a.address !== undefined && b.address !== undefined) return Number(a.address === b.address);
  if (a.title !== undefined && a.title === b.title) return 1;
  return a.pieces.filter((piece) => b.pieces!.includes(piece)).length / Math.min(a.pieces.length, b.pieces.length);
}

/**
 * Tells what a document is whose id and language have come before: a repeat, a newer version or an older one. Daily files
 * often number their documents from 1 again, so under a count it may also be another document, which becomes `1@2`.
 */
export class Versions implements Restorable {
  private readonly byId: RecentIds<Version[]>;

  constructor(journal: Journal) {
    this.byId = new RecentIds('version', MOST_IDS, journal);
  }

  /** The document under its own id, with `meta.revised` if it replaces a version; or nothing, if it is the older one. */
  identify(document: Document): Document | undefined {
    if (isDeletion(document)) return document;
    const { id, lang, title = '', text, url, publishedAt } = document;
    const key = [1, 2].map((seed) => hashText(`${lang} ${id}`, seed).toString(36)).join('.');
    const given = {
      content: hashText(`${title}\n${text}`),
      ...(publishedAt && { timeMs: Date.parse(publishedAt) }),
      ...(COUNTER.test(id) && {
        pieces: piecesOf(document),
        ...(url && { address: hashText(url) }),
        ...(title && { title: hashText(title) }),
      }),
    };
    const known = this.byId.get(key) ?? [];
    const [before] = known
      .filter((version) => likeness(given, version) >= 1 / 2)
      .sort((a, b) => likeness(given, b) - likeness(given, a));
    const isRevised = before !== undefined && before.content !== given.content;
    if (isRevised && given.timeMs! < before.timeMs!) return undefined;
    const number = before?.number ?? 1 + Math.max(0, ...known.map((version) => version.number));
    const others = known.filter((version) => version !== before).slice(1 - MOST_UNDER_ONE_ID);
    if (!before || isRevised) this.byId.add(key, [...others, { ...given, number }]);
    if (number === 1 && !isRevised) return document;
    const changes = {
      id: number === 1 ? id : `${id}@${number}`,
      ...(isRevised && { meta: { ...document.meta, revised: 'true' } }),
    };
    return withTokens({ ...document, ...changes }, keptTokensOf(document));
  }

  restore(entries: Iterable<readonly [string, unknown]>): void {
    this.byId.restore(entries);
  }
}
