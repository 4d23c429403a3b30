import { type Element, holds } from './elements.js';
import { endsSentence, isHeading, type Outline, type Paragraph } from './outline.js';
import { Role, rolesOf } from './roles.js';

/** A page's story. The numbers count in the page's paragraphs. */
export interface Story {
  paragraphs: Paragraph[];
  title?: string;
  /** How much running text it has, in Latin letters' worth. */
  size: number;
  /** -1 if the page does not show it. */
  headline: number;
  /** The range of its body, from the first paragraph that is surely in it. */
  first: number;
  end: number;
}

/** What is known of the story from elsewhere, as from a feed. */
export interface Told {
  title?: string;
  summary?: string;
}

/** What an element has from those around it. */
interface Place {
  /** Equal for elements that are nested in the same tags and classes, as the parts of one story are. */
  path: number;
  /** The roles of it and of those around it, short of any that holds the headline. */
  roles: number;
}

const DENSE = /[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\u1200-\u137f]/;
/** Thai and Lao end a sentence with no mark. */
const UNPUNCTUATED = /[\u0e01-\u0eff]/;
const NOT_STORY = Role.otherText | Role.aside | Role.sidebar | Role.caption | Role.folded;
/** Shorter text is a label as often as not. */
const LABEL_SIZE = 25;
/** A box with less running text is a quotation or an appeal. */
const BOX_SIZE = 150;

/** A Han or Hangul character, or an Ethiopic one, says as much as two or three letters. */
const densityOf = (text: string): number => (DENSE.test(text.substr(text.length >> 1, 6)) ? 2.5 : 1);

const lettersOf = (text: string): string =>
  text.toLowerCase().replace(/[\0-/:-@[-`{-\xbf\u2000-\u206f\u3000-\u303f\uff01-\uff0f]+/g, '');

/** The share of a text's runs of letters that another has too. It needs no spaces between words. */
function shareIn(text: string, other: string): number {
  const run = DENSE.test(text) ? 2 : 5;
  let [found, all] = [0, 0];
  for (let at = 0; at + run <= text.length; at += run, all++) if (other.includes(text.slice(at, at + run))) found++;
  return found / (all || 1);
}

function headingAround({ holder }: Paragraph): string | undefined {
  const { name } = isHeading(holder.block.name) ? holder.block : (holder.block.parent?.block ?? holder);
  return isHeading(name) ? name : undefined;
}

/** The paragraph that is most like the page's titles, and most like a headline. */
function headlineOf({ paragraphs, facts }: Outline, told: Told): { headline: number; title?: string } {
  const titles = [...new Set([told.title, ...facts.titles.slice(0, 4), facts.title])].flatMap((title) =>
    title ? lettersOf(title.slice(0, 300)) : [],
  );
  const lengths = titles.map(({ length }) => length);
  const [shortest, longest] = [Math.min(...lengths), Math.max(...lengths)];
  let [best, bestScore, isTitle] = [-1, 0, false];
  paragraphs.forEach((paragraph, at) => {
    const { text, links, holder } = paragraph;
    if (text.length > 300 || text.length < 2) return;
    const heading = headingAround(paragraph);
    if (!heading && (text.length < 0.5 * shortest || text.length > 2 * longest || links.length > 0)) return;
    if (heading !== 'h1' && (bestScore > 1.2 || text.length < 0.3 * shortest)) return;
    const letters = lettersOf(text);
    const likeness = Math.max(
      0,
      ...titles.map((title) => shareIn(letters, title) * Math.min(1, (1.5 * letters.length) / title.length)),
    );
    if (likeness < 0.6 && heading !== 'h1') return;
    let score = likeness + (heading === 'h1' ? 0.7 : heading ? 0.2 : 0) - (links.length > 0 ? 0.3 : 0);
    if (likeness < 0.3 && (links.length > 0 || text.length * densityOf(text) < 20)) score = 0;
    for (let element: Element | undefined = holder; element; element = element.parent)
      if (rolesOf(element) & (Role.otherText | Role.folded)) score *= 0.9;
    if (score > bestScore) [best, bestScore, isTitle] = [at, score, likeness >= 0.3];
  });
  const shown = paragraphs[best]?.text.replaceAll('\n', ' ');
  return { headline: best, title: isTitle ? shown : (facts.titles[0] ?? facts.title ?? shown) };
}

class Places {
  private readonly places = new Map<Element, Place>();
  private readonly paths = new Map<string, number>();

  constructor(private readonly headline: number) {}

  of(element: Element | undefined): Place {
    if (!element) return { path: 0, roles: 0 };
    let place = this.places.get(element);
    if (place) return place;
    const outer = this.of(element.parent);
    const own = rolesOf(element);
    const roles = holds(element, this.headline) ? own & Role.body : outer.roles | own;
    this.places.set(element, (place = { path: element.isBlock ? this.pathOf(element, outer) : outer.path, roles }));
    return place;
  }

  private pathOf({ name, class: classes }: Element, outer: Place): number {
    const key = `${outer.path} ${name} ${name === 'p' ? '' : /^[^\s\d]*/.exec(classes)![0]}`;
    return this.paths.get(key) ?? this.paths.set(key, this.paths.size + 1).size;
  }
}

/** A paragraph, measured in Latin letters' worth. */
class Line {
  readonly size: number;
  readonly linked: number = 0;
  readonly isLinks: boolean;
  /** How much it looks like running text. */
  readonly prose: number = 0;

  constructor(
    readonly paragraph: Paragraph,
    readonly at: number,
    private readonly places: Places,
  ) {
    const { text, links, holder } = paragraph;
    const density = densityOf(text);
    this.size = density * text.length;
    for (const { start, end } of links) this.linked += density * (end - start);
    const plain = this.size - this.linked;
    this.isLinks = this.linked > 0.7 * this.size && plain < 100;
    if (plain > LABEL_SIZE && !this.isLinks && !isHeading(holder.block.name))
      this.prose = (plain - LABEL_SIZE) * (endsSentence(text) || UNPUNCTUATED.test(text.at(-1)!) ? 1 : 0.5);
  }

  /** Most lines are a menu's, and are never asked. */
  get place(): Place {
    return this.places.of(this.paragraph.holder);
  }
}

/** Paragraphs in one kind of place, one after another. */
interface Run {
  lines: Line[];
  score: number;
}

/** The most that the links between two paragraphs count against their belonging together. Teasers have some after each. */
const MOST_LINK_COST = 120;

/** A teaser is a linked title and one paragraph, in a small element of their own. */
function isTeaser({ at, paragraph }: Line, lines: Line[]): boolean {
  let card = paragraph.holder;
  while (card.first === at && card.end === at + 1 && card.parent) card = card.parent;
  if (card.end - card.first > 5) return false;
  const others = lines.slice(card.first, card.end).filter((line) => line.at !== at);
  return (
    others.some((line) => line.at < at && line.isLinks && line.linked > LABEL_SIZE) &&
    others.every(({ prose }) => prose < LABEL_SIZE)
  );
}

/** The paragraphs that are most surely the story's. */
function coreOf(lines: Line[], headline: number, summaries: string[]): Line[] {
  const runs: Run[] = [];
  const open = new Map<number, Run & { links: number; headlines: number }>();
  let [links, headlines] = [0, 0];
  for (const line of lines) {
    if (line.isLinks) links += line.linked;
    if (line.at === headline || isNextHeadline(line, lines[headline])) headlines++;
    if (line.prose === 0 || line.at === headline) continue;
    let run = open.get(line.place.path);
    if (run?.headlines !== headlines) {
      open.set(line.place.path, (run = { lines: [], score: 0, links, headlines }));
      runs.push(run);
    }
    const { roles } = line.place;
    const trust = roles & Role.otherText ? 0.1 : roles & NOT_STORY || isTeaser(line, lines) ? 0.3 : 1;
    run.score += trust * Math.max(0, line.prose - Math.min(MOST_LINK_COST, 2 * (links - run.links)));
    run.links = links;
    run.lines.push(line);
  }
  // How much prose stands before each paragraph, but for what is plainly beside the story.
  const before = [0];
  for (const line of lines)
    before.push(before[line.at] + (line.prose && line.place.roles & NOT_STORY ? 0 : line.prose));
  const weigh = ({ lines: [first, ...rest], score }: Run): number => {
    if (first.place.roles & Role.body) score *= 1.5;
    const opening = lettersOf(
      [first, ...rest.slice(0, 2)].map(({ paragraph }) => paragraph.text.slice(0, 600)).join(''),
    );
    if (rest.length > 0 && summaries.some((summary) => shareIn(summary, opening) > 0.7)) score *= 2;
    if (headline < 0) return score;
    return first.at < headline ? 0.3 * score : score / (1 + (before[first.at] - before[headline]) / 1500);
  };
  const best = runs.sort((a, b) => b.score - a.score).filter(({ score }, at) => at < 8 && 20 * score >= runs[0].score);
  if (best.length === 1) return best[0].lines;
  for (const run of best) run.score = weigh(run);
  return best.sort((a, b) => b.score - a.score)[0]?.lines ?? [];
}

/** A page that scrolls on has further stories, each with a headline like the first. */
function isNextHeadline(line: Line, headline: Line | undefined): boolean {
  const { name, parent } = line.paragraph.holder.block;
  const first = headline?.paragraph.holder.block;
  return name === first?.name && isHeading(name) && parent !== first.parent && line.place.path === headline!.place.path;
}

/** Tells the rest of a story from what interrupts and surrounds it, once its core is known. */
class Body {
  /** The core's prose before each paragraph. */
  private readonly before = [0];
  private readonly roles = new Map<Element, number>();
  /** The innermost container of all the core. */
  private readonly container: Element;

  constructor(
    private readonly lines: Line[],
    private readonly core: Line[],
    private readonly headline: number,
  ) {
    let next = 0;
    for (const line of lines) this.before.push(this.before[line.at] + (core[next] === line ? core[next++].prose : 0));
    let container = core[0].paragraph.holder.block;
    while (container.parent && (!holds(container, core.at(-1)!.at) || /^(p|li)$/.test(container.name)))
      container = container.parent;
    this.container = container;
  }

  get size(): number {
    return this.before[this.lines.length];
  }

  /** From the core outwards, as far as adds most. */
  range(): [first: number, end: number] {
    const [top, bottom] = [this.core[0].at, this.core.at(-1)!.at];
    const start = this.headline < top ? this.headline + 1 : 0;
    const root = this.root(start);
    const reach = (from: number, step: number): number => {
      let [sum, best, last] = [0, 0, from];
      for (let at = from + step; at >= start && holds(root, at); at += step)
        if ((sum += this.worthOf(this.lines[at])) > best) [best, last] = [sum, at];
      return last;
    };
    return [reach(top, -1), reach(bottom, 1) + 1];
  }

  isKept(line: Line): boolean {
    return line.size > 0 && !line.isLinks && !this.isBeside(line);
  }

  /** The core's container, or an element further out that adds much prose and few links. */
  private root(start: number): Element {
    let root = this.container;
    let [held, gain] = [this.size, 0];
    for (
      let inner = root;
      inner.parent && !holds(inner, this.headline) && inner.name !== 'article';
      inner = inner.parent
    ) {
      const outer = inner.parent;
      for (let at = Math.max(start, outer.first); at < inner.first; at++) gain += this.worthOf(this.lines[at]);
      for (let at = inner.end; at < outer.end; at++) gain += this.worthOf(this.lines[at]);
      if (gain > 0.4 * held) [root, held, gain] = [outer, held + gain, 0];
    }
    return root;
  }

  private worthOf(line: Line): number {
    if (this.isBeside(line)) return 0;
    if (line.isLinks) return -line.linked;
    if (line.prose > 0 && isTeaser(line, this.lines)) return 0;
    const isShortSentence = line.place.path === this.core[0].place.path && endsSentence(line.paragraph.text);
    return line.prose - line.linked + (isShortSentence ? 5 : -5);
  }

  private isBeside({ at, place, paragraph }: Line): boolean {
    const own = this.core[0].place;
    // Text in the story's own kind of place is part of it, though it be folded away.
    const excused = place.path === own.path ? own.roles | Role.folded : 0;
    return at === this.headline || (this.rolesAround(paragraph.holder) & NOT_STORY & ~excused) !== 0;
  }

  /** A box among the story's paragraphs, with running text of its own and few links. */
  private isBackground({ first, end, hasControl }: Element): boolean {
    if (hasControl || first < this.container.first || end > this.container.end) return false;
    const inside = this.lines.slice(first, Math.min(end, first + 50));
    return inside.reduce((sum, { prose, linked }) => sum + prose - 4 * linked, 0) > BOX_SIZE;
  }

  /** The roles of the elements that hold the headline, or much of the core, say nothing against what is in them. */
  private rolesAround(element: Element | undefined): number {
    if (!element || holds(element, this.headline)) return 0;
    const held = this.before[element.end] - this.before[element.first];
    if (held > 0.3 * this.size) return 0;
    let roles = this.roles.get(element);
    if (roles !== undefined) return roles;
    roles = rolesOf(element);
    const count = element.end - element.first;
    if (held === 0 && /^(div|section|table)$/.test(element.name)) {
      // Whatever it is named, a few words by a picture are its caption, and a few by a button are an appeal.
      if (element.hasPicture && count <= 2) roles |= Role.caption;
      if (element.hasControl && count <= 8) roles |= Role.aside;
    }
    if (roles & Role.sidebar && this.isBackground(element)) roles &= ~Role.sidebar;
    // Several hidden paragraphs with no button are the part behind "read more", and not a dialog.
    if (count >= 3 && !element.hasControl) roles &= ~Role.folded;
    this.roles.set(element, (roles |= this.rolesAround(element.parent)));
    return roles;
  }
}

/** A lead stands this near to the headline, in paragraphs, and is at least this long. */
const [LEAD_WITHIN, LEAD_SIZE] = [30, 80];

/** An article's own paragraphs, without the menus, teasers and comments around them. */
export function storyOf(page: Outline, told: Told): Story {
  const { headline, title } = headlineOf(page, told);
  const places = new Places(headline);
  const lines = page.paragraphs.map((paragraph, at) => new Line(paragraph, at, places));
  const summaries = [told.summary, page.facts.body, ...page.facts.summaries.slice(0, 2)]
    .map((summary) => lettersOf(summary?.slice(0, 200) ?? ''))
    .filter(({ length }) => length > 20);
  const core = coreOf(lines, headline, summaries);
  if (core.length === 0) return { paragraphs: [], title, size: 0, headline, first: headline + 1, end: headline + 1 };
  const body = new Body(lines, core, headline);
  const [first, end] = body.range();
  const underHeadline = headline < 0 ? [] : lines.slice(headline + 1, Math.min(first, headline + LEAD_WITHIN));
  const lead = underHeadline.filter(({ size, linked }) => size - linked > LEAD_SIZE);
  // A lead or a quotation is often printed twice.
  const seen = new Set<string>();
  const isNew = ({ at, place, size, paragraph }: Line): boolean =>
    seen.size < seen.add(paragraph.text).size || size < 50 || (at > core[0].at && place.path === core[0].place.path);
  const kept = [...lead, ...lines.slice(first, end)].filter((line) => body.isKept(line) && isNew(line));
  return {
    paragraphs: kept.map(({ paragraph }) => paragraph),
    title,
    size: body.size,
    headline,
    first: core[0].at,
    end,
  };
}
