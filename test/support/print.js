import { crc32, deflateRawSync } from 'node:zlib';

const COURIER = '<</Type/Font/Subtype/Type1/BaseFont/Courier/Encoding/WinAnsiEncoding>>';
const streamOf = (content) => `<</Length ${content.length}>>\nstream\n${content}\nendstream`;

/** A PDF in Courier, whose letters are 0.6 em wide. A page is a list of `[x, y from the top, text, size]`, or its operators. */
export function pdfOf(pages, trailer = '', font = COURIER, ...more) {
  const escaped = (text) => text.replace(/[\\()]/g, '\\$&');
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    `<</Type/Pages/Count ${pages.length}/Kids[${pages.map((_, at) => `${4 + 2 * at} 0 R`).join(' ')}]>>`,
    font,
    ...pages.flatMap((lines, at) => {
      const content =
        typeof lines === 'string'
          ? lines
          : lines
              .map(([x, y, text, size = 10]) => `BT /F ${size} Tf ${x} ${800 - y} Td (${escaped(text)}) Tj ET`)
              .join('\n');
      return [
        `<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Resources<</Font<</F 3 0 R>>>>/Contents ${5 + 2 * at} 0 R>>`,
        streamOf(content),
      ];
    }),
    ...more,
  ];
  let body = '%PDF-1.4\n';
  const offsets = objects.map((object, at) => [body.length, (body += `${at + 1} 0 obj\n${object}\nendobj\n`)][0]);
  const table = offsets.map((offset) => `${String(offset).padStart(10, '0')} 00000 n \n`).join('');
  const end = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n${table}trailer\n<</Size ${objects.length + 1}/Root 1 0 R${trailer}>>`;
  return Buffer.from(`${body}${end}\nstartxref\n${body.length}\n%%EOF\n`, 'latin1');
}

export const utf16Hex = (text) => Buffer.from(text, 'utf16le').swap16().toString('hex');

/** A PDF of one line, drawn from the left. A glyph is the letters that its font gives it, or `[glyphs, actual text]`. */
export function pdfOfGlyphs(line) {
  const letters = [...new Set(line.flatMap((glyph) => (Array.isArray(glyph) ? glyph[0] : glyph)))];
  const codeOf = (glyph) => `<${(48 + letters.indexOf(glyph)).toString(16)}>`;
  const drawn = (glyph) =>
    Array.isArray(glyph)
      ? `/Span<</ActualText<feff${utf16Hex(glyph[1])}>>>BDC ${glyph[0].map(drawn).join(' ')} EMC`
      : `${codeOf(glyph)} Tj`;
  const map = letters.map((glyph) => `${codeOf(glyph)} <${utf16Hex(glyph)}>`).join('\n');
  return pdfOf(
    [`BT /F 10 Tf 50 500 Td ${line.map(drawn).join(' ')} ET`],
    '',
    COURIER.replace('>>', '/ToUnicode 6 0 R>>'),
    streamOf(`begincmap\n${letters.length} beginbfchar\n${map}\nendbfchar\nendcmap`),
  );
}

/** Lines one under another. */
export const column = (x, y, lines, size = 10) => lines.map((text, at) => [x, y + 1.2 * size * at, text, size]);

const littleEndian = (...fields) =>
  Buffer.concat(fields.map(([value, bytes]) => Buffer.from(Uint32Array.of(value).buffer).subarray(0, bytes)));

export function zipOf(files) {
  const [entries, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, plain] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(plain);
    const facts = littleEndian(
      [20, 2],
      [0, 2],
      [8, 2],
      [0, 4],
      [crc32(plain), 4],
      [packed.length, 4],
      [plain.length, 4],
      [name.length, 2],
      [0, 2],
    );
    entries.push(Buffer.from('PK\x03\x04'), facts, name, packed);
    directory.push(Buffer.from('PK\x01\x02\x14\0'), facts, Buffer.alloc(10), littleEndian([offset, 4]), name);
    offset += 30 + name.length + packed.length;
  }
  const [listed, count] = [Buffer.concat(directory), Object.keys(files).length];
  const end = littleEndian([0x06054b50, 4], [0, 4], [count, 2], [count, 2], [listed.length, 4], [offset, 4], [0, 2]);
  return Buffer.concat([...entries, listed, end]);
}

export const docxOf = (body, parts = {}) =>
  zipOf({
    '[Content_Types].xml': '<Types/>',
    ...parts,
    'word/document.xml': `<w:document><w:body>${body}</w:body></w:document>`,
  });
