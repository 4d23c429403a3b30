import { describe, expect, test } from 'vitest';
import { column, docxOf, pdfOf, pdfOfGlyphs, utf16Hex, zipOf } from '../support/print.js';
import { english, read, readPaths, save, spanish, warcResponse } from './helpers.js';

const paragraphsIn = async (name, bytes) => {
  const { texts, problems } = await read({ [name]: bytes });
  expect(problems).toEqual([]);
  return texts[0].split('\n\n');
};
const inPdf = (...pages) => paragraphsIn('a.pdf', pdfOf(pages));

describe('PDF', () => {
  test('lines are joined into paragraphs, which headings and list items are not part of', async () => {
    const body = [
      'The ferry left the old harbour of',
      'Port Ellen at noon on Monday, and',
      'came back late.',
      'Nobody was waiting for it on the',
      'pier.',
    ];
    const list = ['- the first item of a short list', '- the second item'];
    expect(await inPdf([[50, 150, 'A late ferry', 16], ...column(50, 180, [...body, ...list])])).toEqual([
      'A late ferry',
      'The ferry left the old harbour of Port Ellen at noon on Monday, and came back late.',
      'Nobody was waiting for it on the pier.',
      'the first item of a short list',
      'the second item',
    ]);
  });

  test("the typesetter's hyphens go, and a word's own stay", async () => {
    const lines = [
      'The long-term plan for the har-',
      'bour is costly, but it is a long-',
      'term plan for the new Franco-',
      'German harbour and its neigh-',
      'bours.',
    ];
    expect(await inPdf(column(50, 200, lines))).toEqual([
      'The long-term plan for the harbour is costly, but it is a long-term plan for the new Franco-German harbour and its neighbours.',
    ]);
  });

  test('columns are read in order, though drawn line by line across them', async () => {
    const left = column(50, 200, [
      'The council met on Monday to',
      'talk about the longer pier and',
      'the price of the new ferry to',
    ]);
    const right = column(260, 200, ['the islands, which is to sail', 'twice a day from the spring of', 'next year.']);
    const title = [50, 170, 'A title that reaches across both the columns', 14];
    expect(await inPdf([title, ...left.flatMap((line, at) => [right[at], line])])).toEqual([
      title[2],
      [...left, ...right].map((line) => line[2]).join(' '),
    ]);
  });

  test('a sentence goes on over the page, past its note, its number and the running head', async () => {
    const page = (number, lines, ...more) => [
      [50, 40, `Harbour report 2026, part ${number}`],
      ...lines,
      ...more,
      [290, 780, `- ${number} -`],
    ];
    const first = column(50, 700, ['The council met on Monday and it', 'agreed to build a longer pier in']);
    const note = [
      [50, 745, '1', 5],
      [54, 747, 'See the minutes.', 8],
    ];
    expect(await inPdf(page(1, first, ...note), page(2, column(50, 90, ['the spring.']), [116, 86, '2', 6]))).toEqual([
      'The council met on Monday and it agreed to build a longer pier in the spring.',
      'See the minutes.',
    ]);
  });

  test("Japanese in one of Adobe's predefined encodings, across or down the page", async () => {
    const text = '川の水位が上がり古い橋が閉鎖された';
    const font = (direction: string): string =>
      `<</Type/Font/Subtype/Type0/BaseFont/HeiseiMin-W3/Encoding/UniJIS-UCS2-${direction}/DescendantFonts[<</Type/Font/Subtype/CIDFontType0/BaseFont/HeiseiMin-W3/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)/Supplement 2>>>>]>>`;
    for (const direction of ['H', 'V']) {
      const pdf = pdfOf([`BT /F 10 Tf 50 500 Td <${utf16Hex(text)}> Tj ET`], '', font(direction));
      expect(await paragraphsIn('a.pdf', pdf)).toEqual([text]);
    }
  });

  test('right-to-left text keeps its ligatures, numbers, brackets and Latin words', async () => {
    const drawn = [...'.2,016 ', ...'ماع', ...' (Port Ellen) ', ...'لازت', ' ', 'لا', ' ', ...'ةسردم', 'ل', 'ا'];
    expect(await paragraphsIn('a.pdf', pdfOfGlyphs(drawn))).toEqual(['المدرسة لا تزال (Port Ellen) عام 2,016.']);
  });

  test('Hindi is read by its actual text, and refused where it has only the order of drawing', async () => {
    const drawn = (syllable) => [...'यह पुल ', ...syllable, ...'सान ने बनाया था'];
    expect(await paragraphsIn('a.pdf', pdfOfGlyphs(drawn([[['ि', 'क'], 'कि']])))).toEqual(['यह पुल किसान ने बनाया था']);
    expect((await read({ 'a.pdf': pdfOfGlyphs(drawn(['ि', 'क'])) })).problems[0].reason).toContain('OCR');
  });

  test('a glyph with no letter is marked, so that cleaning drops its sentence', async () =>
    expect(await paragraphsIn('a.pdf', pdfOfGlyphs([...'The ferry is \uf001ne today.']))).toEqual([
      'The ferry is \ufffdne today.',
    ]));

  const text = [column(50, 200, ['The council met on Monday.'])];
  const lock = `/ID[<00><00>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<${'01'.repeat(32)}>/U<${'02'.repeat(32)}>>>`;
  test.each([
    ['scanned', pdfOf([[], [[290, 780, '2']]])],
    ['scanned', pdfOf([...text, [], []])],
    ['encrypted', pdfOf(text, lock)],
    ['truncated or damaged', pdfOf(text).subarray(0, 200)],
    ['over 5000 pages', pdfOf(Array(5001).fill([]))],
  ])('one that is %s is named so', async (reason, bytes) =>
    expect((await read({ 'a.pdf': bytes })).problems).toEqual([
      { origin: expect.stringContaining('a.pdf'), reason: expect.stringContaining(reason) },
    ]),
  );
});

describe('Word', () => {
  const run = (text, properties = '') => `<w:r><w:rPr>${properties}</w:rPr><w:t>${text}</w:t></w:r>`;
  const raised = '<w:vertAlign w:val="superscript"/>';
  const box = `<w:p>${run('In a box.')}</w:p>`;
  const file = docxOf(
    `<w:p><w:pPr><w:pStyle w:val="TOC1"/></w:pPr>${run('Contents 3')}</w:p>
    <w:p>${run('The har')}${run('bour covers 3 km')}${run('2', raised)}<w:del><w:r><w:delText> or so</w:delText></w:r></w:del>
      <w:ins>${run(' of sea &amp; sand.')}</w:ins>${run('7', raised)}${run('Hidden.', '<w:vanish/>')}<w:r><w:instrText>PAGE</w:instrText></w:r>
      <mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent></w:p>
    <w:tbl><w:tr><w:tc><w:p>${run('One cell')}</w:p></w:tc><w:tc><w:p>${run('Another')}</w:p></w:tc></w:tr></w:tbl>`,
    {
      'word/header1.xml': `<w:hdr><w:p>${run('A running head')}</w:p></w:hdr>`,
      'word/footnotes.xml': `<w:footnotes><w:p>${run('A note.')}</w:p></w:footnotes>`,
    },
  );

  test.each(['a.docx', 'download'])('%s gives what a reader sees', async (name) =>
    expect(await paragraphsIn(name, file)).toEqual([
      'The harbour covers 3 km² of sea & sand.',
      'In a box.',
      'One cell',
      'Another',
      'A note.',
    ]),
  );

  test('its XML may be in UTF-16', async () => {
    const xml = Buffer.from(`\ufeff<w:document><w:p>${run(spanish[0])}</w:p></w:document>`, 'utf16le');
    expect(await paragraphsIn('a.docx', zipOf({ 'word/document.xml': xml }))).toEqual([spanish[0]]);
  });

  test('a line break parts a heading from its text, but not a sentence', async () => {
    const [start, end] = english[0].split(' on Tuesday, after three years of ');
    const lines = ['The library', `${start} after three years of`, `Public ${end}`].map((line) => run(line));
    expect(await paragraphsIn('a.docx', docxOf(`<w:p>${lines.join('<w:r><w:br/></w:r>')}</w:p>`))).toEqual([
      'The library',
      `${start} after three years of Public ${end}`,
    ]);
  });

  const paragraph = (content: string, properties = ''): string => `<w:p><w:pPr>${properties}</w:pPr>${content}</w:p>`;
  const step = (type: string): string => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
  const field = (code: string): string => `${step('begin')}<w:r><w:instrText>${code}</w:instrText></w:r>`;
  const around = (middle: string): string =>
    paragraph(`${run('It holds 5 ')}${middle}${run('g of lead. It is shut.')}`);
  const whole = (middle: string): string[] => [`It holds 5 ${middle}g of lead. It is shut.`];
  const styles = `<w:styles><w:style w:styleId="Aside"><w:rPr><w:vanish/></w:rPr></w:style>
    <w:style w:styleId="Note"><w:basedOn w:val="Aside"/></w:style>
    <w:style w:styleId="Sommario1"><w:name w:val="toc 1"/></w:style></w:styles>`;

  test.each([
    ['a symbol', around('<w:r><w:sym w:font="Symbol" w:char="F06D"/></w:r>'), whole('µ')],
    ['a letter in Symbol', around(run('m', '<w:rFonts w:ascii="Symbol"/>')), whole('µ')],
    ['a plain formula', around('<m:oMath><m:r><m:t>k</m:t></m:r></m:oMath>'), whole('k')],
    ['a fraction', around('<m:oMath><m:f><m:num><m:r><m:t>1</m:t></m:r></m:num></m:f></m:oMath>'), ['It is shut.']],
    ['a dingbat', around('<w:r><w:sym w:font="Wingdings" w:char="F0E0"/></w:r>'), ['It is shut.']],
    ['a picture in the line', around('<w:r><w:drawing><wp:inline/></w:drawing></w:r>'), ['It is shut.']],
    ['a picture beside it', around('<w:r><w:drawing><wp:anchor/></w:drawing></w:r>'), whole('')],
    ['a field that draws', around(field('EQ \\f(1,2)') + step('end')), ['It is shut.']],
    ["a field's result", around(field('IF') + run('x') + step('separate') + run('k') + step('end')), whole('k')],
    ['a hidden style', around(run('ask', '<w:rStyle w:val="Note"/>')), whole('')],
    ['a hidden style undone', around(run('k', '<w:rStyle w:val="Note"/><w:vanish w:val="0"/>')), whole('k')],
    ['contents by style', paragraph(run('Il ponte 3'), '<w:pStyle w:val="Sommario1"/>') + around(''), whole('')],
    [
      'contents by field',
      paragraph(field('TOC') + step('separate') + run('One 1')) + paragraph(run('Two 2') + step('end')) + around(''),
      whole(''),
    ],
    ['a deleted end', paragraph(run('It is '), '<w:rPr><w:del/></w:rPr>') + paragraph(run('shut.')), ['It is shut.']],
  ])('%s', async (_, body, paragraphs) =>
    expect(await paragraphsIn('a.docx', docxOf(body, { 'word/styles.xml': styles }))).toEqual(paragraphs),
  );

  test("OpenDocument's hidden text, note marks, indexes and formulas", async () => {
    const style = (name: string, properties: string): string =>
      `<style:style style:name="${name}"><style:text-properties ${properties}/></style:style>`;
    const content = `<office:document-content>${style('T1', 'text:display="none"')}${style('T2', 'style:text-position="super 58%"')}
      <text:illustration-index><text:p>A pier 3</text:p></text:illustration-index>
      <text:section text:display="none"><text:p>A draft.</text:p></text:section>
      <text:section><text:p>It is<text:span text:style-name="T1"> not</text:span> long.<text:span text:style-name="T2">2</text:span>
      It is <draw:frame text:anchor-type="as-char"><draw:object/></draw:frame> wide.</text:p></text:section></office:document-content>`;
    expect(await paragraphsIn('a.odt', zipOf({ mimetype: '', 'content.xml': content }))).toEqual(['It is long.']);
  });

  test('OpenDocument', async () => {
    const content =
      '<office:text><text:h>The pier</text:h><text:p>It is<text:s/><text:span>long</text:span>.</text:p></office:text>';
    expect(await paragraphsIn('a.odt', zipOf({ mimetype: '', 'content.xml': content }))).toEqual([
      'The pier',
      'It is long.',
    ]);
  });

  test.each([
    ['a.doc', Buffer.from('d0cf11e0a1b11ae1000000000000', 'hex')],
    ['a.docx', zipOf({ 'word/document.xml': '<ns0:document><ns0:p>The pier</ns0:p></ns0:document>' })],
    ['a.txt', '{\\rtf1\\ansi The pier\\par}'],
  ])('%s is refused with a remedy', async (name, bytes) =>
    expect((await read({ [name]: bytes })).problems[0].reason).toContain('save it as .docx'),
  );
});

test('in a WARC or a site folder, namesakes are linked', async () => {
  const es = pdfOf([column(20, 200, spanish, 8)]);
  const en = docxOf(english.map((text) => `<w:p><w:r><w:t>${text}</w:t></w:r></w:p>`).join(''));
  const urls = ['https://example.org/es/plan', 'https://example.org/plan'];
  const type = 'Content-Type: application/vnd.openxmlformats-officedocument.wordprocessingml.document';
  const warc = Buffer.concat([
    warcResponse(urls[0], es, 'Content-Type: application/octet-stream'),
    warcResponse(urls[1], en, type),
  ]);
  const { folder } = save({ 'example.org/es/plan': es, 'example.org/plan': en });
  for (const { documents } of [await read({ 'a.warc': warc }), await readPaths([folder])]) {
    expect(documents.map(({ id, lang }) => [id, lang])).toEqual([
      [urls[0], 'es'],
      [urls[1], 'en'],
    ]);
    expect(documents.map(({ link }) => link)).toEqual(['file:example/plan', 'file:example/plan']);
  }
});

test('a file in both languages is two linked documents', async () => {
  const cells = spanish.flatMap((text, at) => [text, english[at]]);
  const { documents } = await read({ 'a.docx': docxOf(cells.map((text) => `<w:p><w:t>${text}</w:t></w:p>`).join('')) });
  expect(documents).toMatchObject([
    { lang: 'es', text: spanish.join('\n\n'), link: documents[1].link },
    { lang: 'en', text: english.join('\n\n'), link: expect.any(String) },
  ]);
});
