import { createRequire } from 'node:module';
import type { LanguagePair, MinedPair, PairSide } from '../records/pairs.js';
import { asJson } from './columns.js';
import { type FileEncoder, type Layout, PAIR_FORMAT_VERSION } from './encoder.js';

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

/** XML 1.0 (section 2.2) forbids these even as character references. */
// eslint-disable-next-line no-control-regex
const FORBIDDEN = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;
/** A raw carriage return would be read back as a line feed. */
const REFERENCES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#13;' };

export function escapeXml(text: string): string {
  return text.replace(FORBIDDEN, ' ').replace(/[&<>"\r]/g, (mark) => REFERENCES[mark]);
}

/** `xml:lang` takes a BCP 47 tag, which has hyphens. */
export const tagOf = (lang: string): string => escapeXml(lang.replaceAll('_', '-'));

function properties(indent: string, values: Record<string, string | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) => (value ? `${indent}<prop type="x-${name}">${escapeXml(value)}</prop>\n` : ''))
    .join('');
}

function variant(side: PairSide): string {
  return (
    `      <tuv xml:lang="${tagOf(side.lang)}">\n` +
    properties('        ', {
      document: side.doc,
      url: side.url,
      'published-at': side.publishedAt,
      license: side.license,
      meta: asJson(side.meta),
    }) +
    `        <seg>${escapeXml(side.text)}</seg>\n      </tuv>\n`
  );
}

const SEGMENT_TYPES = { sentence: 'sentence', fragment: 'phrase', passage: 'block' };

function unit(pair: MinedPair, namesSource?: boolean): string {
  const { method, model, origin, original } = pair;
  const srclang = namesSource ? ` srclang="${tagOf(pair.source.lang)}"` : '';
  return (
    `    <tu tuid="${escapeXml(pair.id)}" segtype="${SEGMENT_TYPES[pair.kind]}"${srclang}>\n` +
    properties('      ', {
      score: String(pair.score),
      method,
      model,
      origin,
      flags: pair.flags?.join(' '),
      original,
      sentences: asJson(pair.sentences),
    }) +
    `${variant(pair.source)}${variant(pair.target)}    </tu>\n`
  );
}

/** TMX 1.4b, level 1. The header carries no date, so that equal pairs give equal bytes. */
export function encoders(languages: LanguagePair, { bothDirections }: Layout = {}): FileEncoder[] {
  const header =
    '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n' +
    `  <header creationtool="Paramine" creationtoolversion="${version}" o-tmf="paramine-${PAIR_FORMAT_VERSION}"` +
    ` segtype="sentence" adminlang="en" srclang="${bothDirections ? '*all*' : tagOf(languages.source)}" datatype="plaintext"/>\n  <body>\n`;
  return [
    {
      begin: () => header,
      encode: (pairs) => pairs.map((pair) => unit(pair, bothDirections)).join(''),
      end: () => '  </body>\n</tmx>\n',
    },
  ];
}
