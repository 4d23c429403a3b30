import { UsageError } from '../records/errors.js';
import type { LanguagePair, MinedPair, PairSide } from '../records/pairs.js';
import { languageName } from '../text/language-tag.js';
import type { FileEncoder, Layout } from './encoder.js';
import { jsonLine } from './jsonl.js';

const DEFAULT_PROMPT = 'Translate this {source_language} text into {target_language}.\n\n{text}';
const NAMES = ['source_language', 'target_language', 'text', 'context'];
const PLACEHOLDER = /\{(\w+)\}/g;
/** The most white space between two pairs that follow one another. */
const LONGEST_BREAK = 4;

export function checkPrompt({ prompt = '', context }: Layout): void {
  for (const [placeholder, name] of prompt.matchAll(PLACEHOLDER)) {
    if (!NAMES.includes(name))
      throw new UsageError(
        `The prompt has ${placeholder}. It may have ${NAMES.map((some) => `{${some}}`).join(', ')}.`,
      );
    if (name === 'context' && !context) throw new UsageError('The prompt has {context}, so it needs --context.');
  }
}

/** Where the text of a pair in these documents begins or ends. A title comes just before the start of the text. */
const placeOf = ({ source, target }: MinedPair, offset: number | 'title'): string =>
  JSON.stringify([source.lang, source.doc, target.lang, target.doc, offset]);

const byEnd = (pairs: readonly MinedPair[]): Map<string, MinedPair> =>
  new Map(pairs.map((pair) => [placeOf(pair, pair.source.field ?? pair.source.end), pair]));

/**
 * The `messages` records of TRL and the fine-tuning services. Context comes only from the pairs that are written with this one,
 * never from the document, so it has passed the same selection and is in the same split.
 */
export function encoders(_: LanguagePair, { prompt = DEFAULT_PROMPT, context = 0 }: Layout = {}): FileEncoder[] {
  const template = prompt.includes('{text}') ? prompt : `${prompt}\n\n{text}`;
  const nameOf = ({ lang }: PairSide): string => languageName(lang) ?? lang;
  let known: Map<string, MinedPair>[] = [];

  const pairBefore = (pair: MinedPair): MinedPair | undefined => {
    const { field, start } = pair.source;
    for (let end = start; !field && end >= Math.max(0, start - LONGEST_BREAK); end--) {
      const place = placeOf(pair, end === 0 ? 'title' : end);
      const found = known[0].get(place) ?? known[1]?.get(place);
      if (found) return found;
    }
    return undefined;
  };

  const lineOf = (pair: MinedPair): string => {
    const before: string[] = [];
    for (let at: MinedPair | undefined = pair; before.length < context && (at = pairBefore(at));)
      before.unshift(at.source.text);
    const values: Record<string, string> = {
      source_language: nameOf(pair.source),
      target_language: nameOf(pair.target),
      text: pair.source.text,
      context: before.join('\n'),
    };
    const isPreceded = before.length > 0 && !template.includes('{context}');
    const wording = isPreceded ? `For context, the text before:\n{context}\n\n${template}` : template;
    const messages = [
      { role: 'user', content: wording.replace(PLACEHOLDER, (_, name: string) => values[name]) },
      { role: 'assistant', content: pair.target.text },
    ];
    return jsonLine({ messages });
  };

  return [
    {
      encode(pairs) {
        // A document's pairs may come in two writes.
        if (context > 0) known = [byEnd(pairs), ...known.slice(0, 1)];
        return pairs.map(lineOf).join('');
      },
    },
  ];
}
