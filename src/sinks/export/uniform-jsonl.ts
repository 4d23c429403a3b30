import type { MinedPair, PairSide } from '../../records/pairs.js';
import { asJson } from '../columns.js';
import type { FileEncoder } from '../encoder.js';
import { jsonLine } from '../jsonl.js';

function uniformSide(side: PairSide, isFull: boolean): object {
  const { doc, lang, text, start, end, field, url = '', publishedAt = '', license = '', meta } = side;
  const withMilliseconds = publishedAt.replace(/(T\d\d:\d\d:\d\d)(?=Z|[+-]|$)/, '$1.000');
  return {
    doc,
    lang,
    text,
    start,
    end,
    field: field ?? '',
    url,
    publishedAt: withMilliseconds,
    ...(isFull && { license, meta: asJson(meta) ?? '' }),
  };
}

/**
 * JSON Lines in which every shard shows the same types. Arrow guesses them from the first shard that it reads, and
 * Hugging Face `datasets` then refuses any other that differs:
 *
 *     a field that is missing, or always null     has no type       so it is ""
 *     a list that is always empty                 has no items      so a first line with no flag has [""]
 *     a score that is always 1                    is an integer     so it is 1.0
 *     an object whose keys vary                   has no one type   so it is JSON text
 *     a time in whole seconds                     is no string      so it has milliseconds
 */
export function uniformJsonl(columnSet: number): FileEncoder {
  let isFirst = true;
  const lineOf = (pair: MinedPair): string => {
    const { id, kind, method, score, model, alignment, origin, flags = [], source, target, original = '' } = pair;
    const isFull = columnSet > 1;
    const rest = isFull && { original, sentences: asJson(pair.sentences) ?? '' };
    const shown = isFirst && flags.length === 0 ? [''] : flags;
    isFirst = false;
    const sides = { source: uniformSide(source, isFull), target: uniformSide(target, isFull) };
    const line = jsonLine({ id, kind, method, score, model, alignment, origin, flags: shown, ...sides, ...rest });
    // Inside a string the quotation marks would be escaped, so this can only be the field.
    return Number.isInteger(score) ? line.replace(`"score":${score},`, `"score":${score}.0,`) : line;
  };
  return { encode: (pairs) => pairs.map(lineOf).join('') };
}
