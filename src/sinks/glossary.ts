import type { GlossaryEntry } from '../glossary/glossary.js';
import { csvRow } from './csv.js';
import { jsonLine } from './jsonl.js';
import { oneLine } from './one-line.js';
import { escapeXml, tagOf } from './tmx.js';

const SIDES = ['source', 'target'] as const;
const CSV_COLUMNS = 'source_text,target_text,source_lang,target_lang,count,first_seen,source_example,target_example';

function termEntry(entry: GlossaryEntry, at: number): string {
  const languages = SIDES.map(
    (side) =>
      `        <langSet xml:lang="${tagOf(entry[side].lang)}">\n          <tig>\n` +
      `            <term>${escapeXml(entry[side].text)}</term>\n` +
      `            <descrip type="context">${escapeXml(entry.example[side].text)}</descrip>\n` +
      '          </tig>\n        </langSet>\n',
  );
  const note = `In ${entry.count} pairs${entry.firstSeen ? `; first seen ${entry.firstSeen}` : ''}`;
  return `      <termEntry id="t${at + 1}">\n        <note>${note}</note>\n${languages.join('')}      </termEntry>\n`;
}

export const glossaryFormats = {
  jsonl: (entries) => entries.map(jsonLine).join(''),
  /** Two columns and no header, as the translation services and `train --dictionary` read. */
  tsv: (entries) => entries.map(({ source, target }) => `${oneLine(source.text)}\t${oneLine(target.text)}\n`).join(''),
  csv: (entries) =>
    `\ufeff${CSV_COLUMNS}\r\n` +
    entries
      .map(({ source, target, count, firstSeen, example }) =>
        csvRow([
          source.text,
          target.text,
          source.lang,
          target.lang,
          count,
          firstSeen ?? '',
          example.source.text,
          example.target.text,
        ]),
      )
      .join(''),
  /** TBX-Basic of ISO 30042:2008, the edition that translators' tools import. */
  tbx: (entries) =>
    '<?xml version="1.0" encoding="UTF-8"?>\n<martif type="TBX-Basic" xml:lang="en">\n' +
    '  <martifHeader>\n    <fileDesc>\n      <sourceDesc>\n        <p>Mined by Paramine</p>\n      </sourceDesc>\n    </fileDesc>\n  </martifHeader>\n' +
    `  <text>\n    <body>\n${entries.map(termEntry).join('')}    </body>\n  </text>\n</martif>\n`,
} satisfies Record<string, (entries: readonly GlossaryEntry[]) => string>;

export type GlossaryFormat = keyof typeof glossaryFormats;
