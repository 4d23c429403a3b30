import { describe, expect, it } from 'vitest';
import type { InputDocument } from '../../src/records/document.js';
import { dateInLine } from '../../src/sources/fields/dates.js';
import { fromHtml } from '../../src/sources/html/from-html.js';
import { linearise } from '../../src/sources/html/linearise.js';
import { english, paragraphs, read, readPaths, save, spanish, warcResponse } from './helpers.js';

// The sample texts are model-written.
const HEADLINE = 'A new library opens beside the river';
const story = english.join('\n\n');
const body = `<div class="a1">${paragraphs(english)}</div>`;
const other = paragraphs([...spanish, ...spanish.map((text) => `${text} ${text}`)]);
const menu = '<div><a href="/">Home</a> <a href="/sport">Sport</a></div>';
const linkedData = (node: unknown): string => `<script type="application/ld+json">${JSON.stringify(node)}</script>`;

const pageOf = (content: string, head = '', lang = 'en'): string =>
  `<!doctype html><html lang="${lang}"><head><title>${HEADLINE} | The Town Post</title>${head}</head>` +
  `<body>${menu}<div><h1>${HEADLINE}</h1>${content}</div></body></html>`;
const article = (html: string, more: InputDocument = {}): InputDocument => fromHtml({ kind: 'article', html, ...more });

describe('main text', () => {
  const teasers = spanish.map((text) => `<div><a href="/x">${text}</a><p>${text} ${spanish[0]}</p></div>`).join('');
  const block = (sentence: string): string => `<div class="c1"><div class="c2"><p>${sentence}</p></div></div>`;

  it.each(
    Object.entries({
      'blocks between advertisements': english.map(block).join('<div class="ad-slot">Advertisement</div>'),
      'a longer cookie notice': `${body}<div class="cookie-consent">${other}</div>`,
      'longer comments': `${body}<section id="userComments">${other}</section>`,
      'teasers with no telling name': `${body}<div>${teasers}</div>`,
      'a wrapper that is named for a sidebar': `<div class="with-sidebar sidebar-layout">${body}</div>`,
      'a caption with no telling name': body.replace('</p>', `</p><div><img src="a.jpg"><p>${spanish[0]}</p></div>`),
      'an appeal with a button': body.replace('</p>', `</p><div><p>${spanish[0]}</p><button>Yes</button></div>`),
      'a link to another story': body.replace('</p>', `</p><p><a href="/x">${spanish[0]}</a></p>`),
      'a lead that is printed twice': `<div>${english[0]}</div>${body}`,
      'line breaks for paragraphs': `<div>${english.join('<br><br>')}</div>`,
      'the next story of a page that scrolls on': `${body}</div><div><h1>Otra historia del mismo día</h1><div class="a1">${paragraphs(spanish)}</div>`,
    }),
  )('is the story, despite %s', (_, content) =>
    expect(article(pageOf(content))).toMatchObject({ title: HEADLINE, text: story }),
  );

  it.each([
    ['中文', '市政府星期二在河边开放了一座新图书馆。', '这座建筑耗资一千二百万元，可容纳四百多名读者。'],
    ['ไทย', 'เทศบาลเปิดห้องสมุดแห่งใหม่ริมแม่น้ำเมื่อวันอังคาร', 'อาคารแห่งนี้รองรับผู้อ่านได้มากกว่าสี่ร้อยคน'],
    ['አማርኛ', 'ከተማው አዲስ ቤተ መጻሕፍት ከፈተ።', 'ሕንፃው አራት መቶ አንባቢዎችን ይይዛል።'],
  ])('needs no spaces, Latin stops or long lines: %s', (_, ...sentences) => {
    const html = pageOf(`<div>${paragraphs(sentences)}</div>${menu}<p>Copyright 2026 The Town Post</p>`);
    expect(article(html).text).toBe(sentences.join('\n\n'));
  });

  it('takes in a box of background, but not a column beside the story', () => {
    const box = `<aside>${paragraphs(spanish)}</aside>`;
    const texts = [body.replace('</p>', `</p>${box}`), body + box].map((content) => article(pageOf(content)).text);
    expect(texts).toEqual([[english[0], ...spanish, ...english.slice(1)].join('\n\n'), story]);
  });

  it("is the text that a feed's summary announces", () => {
    const html = `<html><article class="a">${paragraphs([...spanish, spanish[0]])}</article><article>${body}</article>`;
    expect(article(html).text).toContain(spanish[1]);
    expect(article(html, { text: english[0] }).text).toBe(story);
  });

  it('comes from JSON-LD if the page does not show it, unless it is behind a paywall', () => {
    const node = { '@type': 'NewsArticle', articleBody: paragraphs(english) };
    const texts = [node, { ...node, isAccessibleForFree: false }].map(
      (each) => article(pageOf('', linkedData(each))).text,
    );
    expect(texts).toEqual([story, expect.not.stringContaining('council')]);
  });
});

it.each([
  ['<p><span class="initial header-face">T</span>he end.', 'The end.'],
  ['<div class="drop-cap">T</div><p>he end.', 'The end.'],
  ['<p>See <a href="/">this<span class="sr-only"> (new window)</span></a>.', 'See this.'],
  ['<p>See <b style="position:absolute;clip:rect(0,0,0,0)">not </b>this.', 'See this.'],
  ['<p><i style="display: none">Not </i>This.', 'This.'],
  ['<p>It was lit on<br>Tuesday.<br>It works.', 'It was lit on\nTuesday.\n\nIt works.'],
  ['<p>10<sup>4</sup> m<sup>2</sup>, <b>2026</b><i>10:30</i>', '10⁴ m², 2026 10:30'],
  ['<P CLASS=a>A &amp b &copy; &#x41;<SCRIPT>x("</p>")</Script> c', 'A & b © A c'],
  ['<script src="a.js"/><svg/><svg><p>No</svg><p>Yes', 'Yes'],
  ['<div><nav><a href="/">No</a></div><p>Yes<nav>No<nav>No</nav>No</nav>', 'Yes'],
  ['<font><p>Yes</font>'.repeat(3000), Array(3000).fill('Yes').join('\n\n')],
])('markup %# reads as a browser shows it', (html, text) => expect(linearise(html).text).toBe(text));

describe("an article's date", () => {
  const dayOf = (html: string, more?: InputDocument): string | undefined =>
    article(html, more).publishedAt?.slice(0, 10);
  const video = linkedData({ '@type': 'VideoObject', name: 'A goal', datePublished: '2019-01-01' });
  const meta = (value: string): string => `<meta property="article:published_time" content="${value}">`;

  it.each(
    Object.entries({
      'JSON-LD, after a video': pageOf(
        body,
        video + linkedData({ '@graph': [{ '@type': 'NewsArticle', datePublished: '2026-03-04' }] }),
      ),
      'a time element': pageOf(`<time datetime="2026-03-04T09:00:00Z">Today</time>${body}`, video),
      'a byline': pageOf(`<p>By Ann Lee | Wednesday, March 4th, 2026</p>${body}`),
      "a byline, when the head has a program's default": pageOf(
        `<p>4 March 2026</p>${body}`,
        meta('0001-01-01T00:00:00Z'),
      ),
      "a calendar's leaf": pageOf(`<div>04</div><div>Mar</div><div>2026</div>${body}`),
      'a dateline': pageOf(body.replace('<p>', '<p>Galle, 4 March 2026 – ')),
      'digits, in a language that puts the day first': pageOf(body, meta('04/03/2026 10:00'), 'es'),
      'digits, whose order another date proves': pageOf(`<p>03/04/2026</p>${body}<aside>02/25/2026</aside>`),
      'the only date in the scripts': pageOf(body, '<script>x = {"published_at":"2026-03-04T09:00:00Z"}</script>'),
      'a script that prints it': pageOf(`<script>show("2026/03/04 09:00")</script>${body}`),
    }),
  )('is read from %s', (_, html) => expect(dayOf(html)).toBe('2026-03-04'));

  it.each(
    Object.entries({
      "a video's": pageOf(body, video),
      "a comment's": pageOf(`${body}<div class="comments"><time datetime="2026-03-04">Today</time></div>`),
      "a teaser's": pageOf(`${body}<article><a href="/x">Other news</a> <time datetime="2026-03-04"></time></article>`),
      'one in a sentence': pageOf(body.replace('Tuesday', '4 March 2026')),
      "a section's number": pageOf(`<h2>4.2.10 Shelves</h2>${body}`),
      'a guess between day and month': pageOf(`<p>03/04/2026</p>${body}`),
    }),
  )('is not %s', (_, html) => expect(dayOf(html)).toBeUndefined());

  it("is its address's before the crawl's, and never after the crawl", () => {
    const [html, crawled] = [pageOf(body, meta('2031-01-01')), { meta: { crawledAt: '2026-03-09T00:00:00Z' } }];
    const url = 'https://town.example/2026/03/04/library';
    expect([dayOf(html, { ...crawled, url }), dayOf(html, crawled)]).toEqual(['2026-03-04', '2026-03-09']);
  });

  it("is the one that links to the page, and not a comment's that links into it", () => {
    const url = 'https://town.example/library';
    const linked = (href: string, day: string): string => `<a href="${href}"><time datetime="${day}">Then</time></a>`;
    const comments = `<div class="comments">${linked('/library#c1', '2026-03-09')}</div>`;
    const aside = `<div class="related">${linked('/sport', '2026-03-12')}${linked('/library/', '2026-03-04')}</div>`;
    expect([comments + aside, comments].map((end) => dayOf(pageOf(body + end), { url }))).toEqual([
      '2026-03-04',
      undefined,
    ]);
  });

  it('follows --date-order', async () => {
    const { documents } = await read({ 'a.html': pageOf(body, meta('03/04/2026')) }, { dateOrder: 'dmy' });
    expect([documents[0].publishedAt, documents[0].meta]).toEqual(['2026-04-03T00:00:00Z', { claimedLanguage: 'en' }]);
  });

  it.each([
    ['si', '2026 මාර්තු මස 04'],
    ['ta', 'மார்ச் 4, 2026'],
    ['en', '৪ মার্চ ২০২৬'],
    ['ar', 'الأربعاء ٤ آذار ٢٠٢٦'],
    ['fa', '۱۳ اسفند ۱۴۰۴'],
    ['fa', '1404/12/13'],
    ['am', 'የካቲት 25 ቀን 2018 ዓ.ም'],
    ['th', '4 มี.ค. 69'],
    ['th', '4 มีนาคม พ.ศ. 2569'],
    ['zh', '来源：本报 2026年3月4日'],
    ['ja', '令和8年3月4日'],
    ['ko', '2026. 3. 4.'],
    ['vi', 'ngày 4 tháng 3 năm 2026'],
    ['hr', '4. ožujka 2026.'],
  ])('may be written in %s as %s', (lang, line) => expect(dateInLine(line, lang)).toEqual(['2026-03-04T00:00:00Z']));
});

describe('a crawled page', () => {
  const url = 'https://town.example/library';
  const head = '<link rel="alternate" hreflang="es" href="/es/libros"><meta name="robots" content="noai">';
  const dated = pageOf(`<p>4 March 2026</p>${body}`, head);
  const meta = { alternates: 'es https://town.example/es/libros', optOut: 'noai' };

  it('is an article if it is a dated one, unless --kind says otherwise', async () => {
    const crawl = warcResponse(url, pageOf(`<p>1 March 2026</p>${body}`));
    const kinds = [await read({ crawl }), await read({ crawl }, { kind: 'page' })].map(
      ({ documents }) => documents[0].kind,
    );
    expect(kinds).toEqual(['article', 'page']);
  });

  it.each(
    Object.entries({
      'no date': pageOf(body),
      'a date only in its head': pageOf(body, '<meta name="dcterms.issued" content="2026-03-01">'),
      'a date only at its foot': pageOf(`${body}<p>Last changed on 1 March 2026</p>`),
      'no story': pageOf(`<p>1 March 2026</p>${menu}`),
    }),
  )('stays a page with %s', async (_, html) => {
    const [document] = (await read({ crawl: warcResponse(url, html) })).documents;
    expect([document.kind, document.meta!.mayBeArticle]).toEqual(['page', undefined]);
    expect(document.meta!.structure).toContain('h1 # /h1');
  });

  it("has its section's language though it is half translated, and else that of its text", async () => {
    const html = pageOf(`<p>1 March 2026</p>${paragraphs([...english, ...english, spanish[0]])}`, '', 'es');
    const crawl = Buffer.concat(
      ['es/libros', 'libros'].map((path) => warcResponse(`https://town.example/${path}`, html)),
    );
    expect((await read({ crawl })).documents.map(({ kind, lang }) => `${kind} ${lang}`)).toEqual([
      'article es',
      'article en',
    ]);
  });

  it("has the language that it claims only if that is the text's", async () => {
    const catalan =
      'El ple del consell és una reunió oberta al públic, i es fa a les vuit del vespre amb tots els veïns que hi vulguin anar.';
    const languagesOf = async (texts: string[]): Promise<string[]> =>
      (await read({ 'a.html': pageOf(paragraphs(texts), '', 'es') })).documents.map(({ lang }) => lang);
    expect(await Promise.all([spanish, english, [catalan]].map(languagesOf))).toEqual([['es'], ['en'], ['ca']]);
  });

  it('keeps its address, its translations and its opt-out as either kind', async () => {
    for (const kind of ['article', 'page'] as const)
      expect(fromHtml({ kind, url, html: dated }).meta).toMatchObject(meta);
    const { folder } = save({ 'town.example/library.html': dated.replace(head, '') });
    expect((await readPaths([folder])).documents).toMatchObject([{ kind: 'article', url: `${url}.html`, text: story }]);
  });
});
