import { Parser } from 'htmlparser2';
import type { ReportProblem } from '../../records/errors.js';
import { readLines } from '../../sources/lines.js';
import { languageTag } from '../../text/language-tag.js';
import type { ShownSide } from '../api.js';
import type { ReadPair } from './read-pair.js';

/** A `tu` or a `tuv`: its attributes, its properties by type, and its `seg`. */
type Fields = Record<string, string | undefined>;

function sideOf(variant: Fields): ShownSide {
  const { seg = '', 'xml:lang': lang = '', 'x-document': doc, 'x-url': url, 'x-published-at': publishedAt } = variant;
  return { text: seg, lang: languageTag(lang), doc, url, publishedAt };
}

function pairOf(unit: Fields, [source, target]: Fields[]): ReadPair {
  return {
    id: unit['x-model'] && unit.tuid,
    kind: unit.segtype === 'phrase' ? 'fragment' : 'sentence',
    score: parseFloat(unit['x-score'] ?? ''),
    method: unit['x-method'],
    model: unit['x-model'],
    origin: unit['x-origin'] as ReadPair['origin'],
    flags: unit['x-flags']?.split(' '),
    source: sideOf(source),
    target: sideOf(target),
  };
}

/** Reads back sinks/tmx.ts, with the scores and documents that a seed's reader has no use for. */
export async function* readTmx(path: string, report: ReportProblem): AsyncGenerator<ReadPair> {
  const pairs: ReadPair[] = [];
  let [unit, variants, units]: [Fields, Fields[], number] = [{}, [], 0];
  let field: string | undefined;
  let isClosed = false;
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        if (name === 'tu') [unit, variants] = [{ ...attributes }, []];
        else if (name === 'tuv') variants.push({ ...attributes });
        else if (name === 'seg' || name === 'prop') field = name === 'seg' ? name : attributes.type;
      },
      ontext(text) {
        const owner = variants.at(-1) ?? unit;
        if (field) owner[field] = (owner[field] ?? '') + text;
      },
      onclosetag(name) {
        if (name === 'seg' || name === 'prop') field = undefined;
        if (name === 'tmx') isClosed = true;
        if (name !== 'tu') return;
        units++;
        if (variants[0]?.seg && variants[1]?.seg) pairs.push(pairOf(unit, variants));
        else report({ origin: `${path}, unit ${units}`, reason: 'it lacks a text in two languages' });
      },
    },
    { xmlMode: true },
  );
  for await (const lines of readLines(path)) {
    parser.write(`${lines.join('\n')}\n`);
    yield* pairs.splice(0);
  }
  if (!isClosed) report({ origin: path, reason: 'it ends before </tmx>, so it is cut short or is not TMX' });
}
