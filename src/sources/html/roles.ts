import { type Element, setOf } from './elements.js';

/** What an element is for, by its tag and by the names that its author gave it. Those are English on sites of any language. */
export const Role = {
  /** No reader sees it as text: a control, or words for a screen reader. */
  unseen: 1,
  /** A menu, a footer or the like, which even a page that is kept whole leaves out. */
  menu: 2,
  /** Running text that is not the story: comments, teasers, notices. */
  otherText: 4,
  /** It usually stands beside a story or interrupts it, but a story's wrapper may have such a name too. */
  aside: 8,
  /** Around the headline: the byline, the date and the lead. */
  header: 16,
  /** It is named as the story's body. */
  body: 32,
  folded: 64,
  caption: 128,
  /** A column beside the story, or a box of background inside it. */
  sidebar: 256,
} as const;

const UNSEEN = setOf(
  'script style noscript template svg math select textarea button iframe object video audio rt rp title nav',
);
const SPOKEN_ONLY =
  /(?:^|[\s_-])(?<!not-)(?:sr-?only|visually-?hidden|screen-?reader(?:-?(?:text|only))?|a11y-?hidden|off-?screen|element-invisible|show-for-sr|assistive(?:-?text)?|tooltip[_-]{0,2}(?:text|content))(?:\s|$|__)/i;
const MAY_HIDE = /hid|only|screen|invis|-sr|assist|tooltip|none/i;
const CLIPPED =
  /clip(?:-path)? ?: ?(?:rect|inset\(50)|(?:left|text-indent) ?: ?-\d{4}|(?:^|[; ])width ?: ?1px.{0,80}overflow/i;
const NOT_DISPLAYED = /display ?: ?none|visibility ?: ?hidden/i;
const MENU =
  /(?:^| )(nav|navbar|navigation|(main-?)?menu|breadcrumbs?|(site-?)?footer|cookie-?(banner|notice|consent|bar))(?: |$)/i;

const named = (role: number, words: string): [string, number][] => words.split(' ').map((word) => [word, role]);
const TAG_ROLES = new Map([
  ...named(Role.unseen, [...UNSEEN].join(' ')),
  ...named(Role.menu | Role.otherText, 'footer'),
  ...named(Role.otherText, 'dialog'),
  ...named(Role.aside, 'form address label'),
  ...named(Role.sidebar, 'aside'),
  ...named(Role.caption, 'figure figcaption'),
  ...named(Role.header, 'header'),
]);
const ARIA_ROLES = new Map([
  ...named(Role.menu | Role.otherText, 'navigation contentinfo search'),
  ...named(Role.otherText, 'dialog alertdialog menu'),
  ...named(Role.aside, 'complementary banner alert button toolbar'),
  ...named(Role.unseen, 'tooltip'),
]);
const WORD_ROLES = new Map([
  ...named(
    Role.otherText,
    'comment comments disqus reply replies respond cookie cookies consent gdpr related recommended recommendation ' +
      'recommendations recirculation recirc popular trending footer newsletter newsletters modal popup outbrain taboola',
  ),
  ...named(
    Role.aside,
    'widget ad ads advert advertisement advertising adv sponsor sponsored promo promotion banner share shares ' +
      'sharing sharedaddy social subscribe subscription signup login register donate donation cta teaser teasers tags ' +
      'breadcrumb breadcrumbs nav navigation menu pagination pager toolbar tools author authors bio byline meta ' +
      'disclaimer disclosure copyright feedback rating poll survey readmore latest toc nocontent noprint btn button ' +
      'player tooltip timestamp date',
  ),
  ...named(Role.sidebar, 'sidebar aside'),
  ...named(Role.caption, 'caption captions credit credits gallery slideshow carousel slider'),
  ...named(Role.header, 'header'),
]);
const BODY = /(?:article|entry|post|story|news)[_-]{0,2}(?:body|content|text)(?:\s|$)/i;
/** Classes that tell a page's state or topic, and not what the element is: `has-sidebar`, `tag-comments`. */
const STATE =
  /(?:^|\s)(?:tag|category|topic|format|type|status|section-name)-\S*|(?:^|[\s_-])(?:has|with|without|no|not|is|non)[_-]\S*|(?:^|\s)[^\s:[]*[:[]\S*/gi;
const WORD = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g;

/** A site uses few classes, many times each. */
const known = new Map<string, number>();
const MOST_KNOWN = 20_000;

function rolesOfWords(names: string): number {
  let roles = 0;
  for (const word of names.match(WORD) ?? []) roles |= WORD_ROLES.get(word.toLowerCase()) ?? 0;
  return roles;
}

function rolesOfNames(names: string): number {
  let roles = known.get(names);
  if (roles !== undefined) return roles;
  roles = (MAY_HIDE.test(names) && SPOKEN_ONLY.test(names) ? Role.unseen : 0) | (MENU.test(names) ? Role.menu : 0);
  if (BODY.test(names)) roles |= Role.body;
  if (/(?:^| )(?:hidden|hide|d-none)(?: |$)/.test(names) && !/:(?:block|flex|inline|grid)|d-\w\w-/.test(names))
    roles |= Role.folded;
  if (rolesOfWords(names) !== 0) roles |= rolesOfWords(names.replace(STATE, ' '));
  if (known.size === MOST_KNOWN) known.clear();
  // A copy, since a slice would keep its whole page in memory.
  known.set(` ${names}`.slice(1), roles);
  return roles;
}

const UNWANTED = setOf('svg nav noscript select template button picture video');

/** Menus, drawings and the like, which are half of a news page's tags. A footer inside a story may hold its date. */
export function isUnwanted(element: Element): boolean {
  const { name } = element;
  if (name === 'ul') return (rolesOf(element) & Role.menu) !== 0 && element.hidden === undefined;
  if (name !== 'footer') return UNWANTED.has(name);
  let outer = element.parent;
  while (outer && outer.name !== 'article') outer = outer.parent;
  return outer === undefined;
}

/** The roles `unseen` and `folded`, which a quick look rules out for most elements. */
export function hidingOf(element: Element): number {
  const { name, style, role, hidden } = element;
  const mayHide =
    style !== '' || role !== '' || hidden !== undefined || UNSEEN.has(name) || MAY_HIDE.test(element.class);
  return mayHide ? rolesOf(element) & (Role.unseen | Role.folded) : 0;
}

export function rolesOf(element: Element): number {
  if (element.roles >= 0) return element.roles;
  const { name, id, style, role, itemprop } = element;
  const isRoot = name === 'html' || name === 'body';
  let roles = element.class === '' || isRoot ? 0 : rolesOfNames(element.class.slice(0, 300));
  // An id of many words is made from a heading's.
  if (id !== '' && id.length < 32 && !isRoot && !/^h\d/.test(name)) roles |= rolesOfNames(id);
  if (name !== 'div' && name !== 'ul') roles &= ~Role.menu;
  roles |= TAG_ROLES.get(name) ?? 0;
  if (role !== '') roles |= ARIA_ROLES.get(role) ?? 0;
  if (itemprop !== '') roles |= itemprop.includes('articleBody') ? Role.body : itemprop === 'author' ? Role.aside : 0;
  if (element.hidden !== undefined) roles |= Role.menu | Role.folded;
  if (style !== '' && !isRoot) roles |= CLIPPED.test(style) ? Role.unseen : NOT_DISPLAYED.test(style) ? Role.folded : 0;
  return (element.roles = roles);
}
