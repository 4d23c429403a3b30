import { textOf } from '../../model/compare/analyze.js';
import { both, type Side } from '../../model/model.js';
import type { Span } from '../../records/document.js';
import { namesHost, repeatedIn, titlePieces } from '../../text/site-text.js';
import type { SpanPair } from '../fragments/fragment.js';
import { SYMBOL } from '../fragments/words.js';
import { isAnchor, type LinkedRegion, tokensOf } from './links.js';
import { beginsSentence, seamsIn } from './seams.js';

const BULLET = /^[-*|¦•·►▸>_=~:]$/;
/** A line is debris if no more than this share of what it says is linked to the other side. */
const LINKED_SHARE = 0.25;
/** A capital is a weak sign, so what stands before it must have hardly a link. */
const LINKED_SHARE_AT_CAPITAL = 0.12;

function linkedShare(linked: LinkedRegion, side: Side, piece: Span): number {
  let [anchored, all] = [0, 1e-9];
  for (const token of tokensOf(linked, side, piece)) {
    all += token.weight;
    if (isAnchor(token)) anchored += token.weight;
  }
  return anchored / all;
}

/** A title's pieces, from the first to the last that is neither the site's name nor left untranslated. */
function trimTitle(linked: LinkedRegion, side: Side): Span {
  const { text, starts, bodyStart } = linked.words[side].text;
  const document = linked.bitext.documentOf(side);
  const stock = repeatedIn(document, 'title');
  const tokenAt = (place: number): number =>
    linked.tokens[side].find(({ at }) => starts[at] >= place)?.at ?? linked.region[side].end;
  const kept = titlePieces(text.slice(0, bodyStart))
    .filter(
      ({ start, end }) =>
        !stock.some((piece) => piece.start === start) && !namesHost(text.slice(start, end), document.url),
    )
    .map(({ start, end }) => ({ start: tokenAt(start), end: tokenAt(end) }))
    .filter((piece) => linkedShare(linked, side, piece) > LINKED_SHARE);
  return kept.length > 0 ? { start: kept[0].start, end: kept.at(-1)!.end } : linked.region[side];
}

function trimSentence(linked: LinkedRegion, side: Side): Span {
  const words = linked.words[side];
  const { bodyStart } = words.text;
  const stock = repeatedIn(linked.bitext.documentOf(side), 'text').map(({ start, end }) => ({
    start: start + bodyStart,
    end: end + bodyStart,
  }));
  const seams = [...seamsIn(words, linked.region[side], stock)];
  let { start, end } = linked.region[side];
  for (const [at, seam] of seams.toReversed()) {
    const isUnlinkedLine = seam === 'line' && linkedShare(linked, side, { start: at, end }) <= LINKED_SHARE;
    if (seam === 'address' || isUnlinkedLine) end = at;
  }
  for (const [at, seam] of seams.filter(([at]) => at < end)) {
    const piece = { start, end: at };
    // "President" opens many sentences of any site, so a repeated opening is sure only if a new sentence follows it.
    const isStock = seam === 'stock' && (textOf(words.text, piece).endsWith(':') || beginsSentence(words, at));
    const most = seam === 'line' ? LINKED_SHARE : LINKED_SHARE_AT_CAPITAL;
    if (seam === 'dateline' || isStock || linkedShare(linked, side, piece) <= most) start = at;
  }
  const isBullet = (at: number): boolean => BULLET.test(words.form(at));
  while (end - start > 1 && end < linked.region[side].end && isBullet(end - 1) && words.form(end - 1) !== ':') end--;
  while (end - start > 1 && isBullet(start) && (!words.isAttached(start + 1) || words.classes[start + 1] === SYMBOL))
    start++;
  return { start, end };
}

/**
 * A sentence pair without what a page glued to its ends: a site's name, a heading, a caption, a dateline, an address.
 * A piece is cut where the text shows a seam and the other side has nothing for it, so no list of phrases is needed.
 */
export function withoutDebris(linked: LinkedRegion): SpanPair {
  return both((side) => {
    const { starts, bodyStart } = linked.words[side].text;
    return starts[linked.region[side].start] < bodyStart ? trimTitle(linked, side) : trimSentence(linked, side);
  });
}
