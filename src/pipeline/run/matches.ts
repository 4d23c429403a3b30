import type { Stream } from '../../log/stream.js';
import type { InputDocument } from '../../records/document.js';
import { InputError } from '../../records/errors.js';
import type { MinedPair } from '../../records/pairs.js';
import { parseDocument } from '../../sources/prepare.js';
import { stripSecrets } from '../../text/addresses.js';
import { inputTopics } from './inputs.js';
import { sentencesIn } from '../../text/passage.js';

/** What the log holds under one id or URL. */
export interface Match {
  pairs: number;
  /** A document has the name, whether or not it has given pairs. */
  isKnown: boolean;
  /** Names in the log that differ from it only as two spellings of one address do. */
  alike: Set<string>;
  /** If it has given no pair: the other documents whose pairs have its very sentences, as those of its original do. */
  copies: Set<string>;
}

const maxAlike = 3;
/** Each is compared with every pair. */
const MOST_COMPARED = 100;
/** A shorter sentence stands in two articles by chance. */
const LEAST_COPIED_CHARACTERS = 25;

/** Without what people add or lose when they copy an address: the scheme, www, a last slash, tracking, a fragment. */
function looseForm(name: string): string {
  const bare = name
    .trim()
    .replace(/^[<"']|[>"']$/g, '')
    .replace(/#.*/, '')
    .replace(/[?&](utm_\w+|fbclid|gclid)=[^&]*/g, '');
  const unescaped = bare.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
  return unescaped
    .normalize('NFC')
    .toLowerCase()
    .replace(/^(https?:\/\/)?(www\.)?/, '')
    .replace(/\/+(?=$|\?)/, '');
}

function namesOfInput(value: unknown): (string | undefined)[] {
  try {
    const { id, url }: InputDocument = parseDocument(value);
    return [id, url];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Reads all of `parallel`; then, while a name is still unknown, the documents that have given no pair so far. */
export async function findMatches(stream: Stream, names: string[]): Promise<Map<string, Match>> {
  const matches = new Map(
    names.map((name): [string, Match] => [name, { pairs: 0, isKnown: false, alike: new Set(), copies: new Set() }]),
  );
  const byLooseForm = new Map<string, Match[]>();
  for (const [name, match] of matches)
    byLooseForm.set(looseForm(name), [...(byLooseForm.get(looseForm(name)) ?? []), match]);
  let unknown = matches.size;
  const see = (found: (string | undefined)[], pairs: number): void => {
    for (const name of new Set(found.flatMap((stored) => [stored, stored && stripSecrets(stored)]))) {
      if (name === undefined) continue;
      const match = matches.get(name);
      if (match) {
        unknown -= Number(!match.isKnown);
        [match.pairs, match.isKnown] = [match.pairs + pairs, true];
      }
      for (const { alike } of unknown > 0 ? (byLooseForm.get(looseForm(name)) ?? []) : []) {
        if (alike.size < maxAlike) alike.add(name);
      }
    }
  };
  for await (const { records } of stream.follow<MinedPair>('parallel', { untilIdle: true })) {
    for (const {
      value: { source, target },
    } of records)
      see([source.doc, source.url, target.doc, target.url], 1);
  }
  const unmined = new Map<Match, InputDocument>();
  for (const topic of ['documents', ...Object.values(inputTopics)]) {
    if (unknown === 0 || !(await stream.log.describe(topic))) continue;
    for await (const { records } of stream.follow<InputDocument>(topic, { untilIdle: true })) {
      for (const { value } of records) {
        const names = topic === 'documents' ? [value.id, value.url] : namesOfInput(value);
        see(names, 0);
        for (const match of topic === 'documents' ? names.map((name) => matches.get(name!)) : [])
          if (match?.pairs === 0 && unmined.size < MOST_COMPARED) unmined.set(match, value);
      }
      if (unknown === 0) break;
    }
  }
  if (unmined.size > 0) await findCopies(stream, unmined);
  return matches;
}

async function findCopies(stream: Stream, unmined: ReadonlyMap<Match, InputDocument>): Promise<void> {
  for await (const { records } of stream.follow<MinedPair>('parallel', { untilIdle: true })) {
    const sides = records
      .flatMap(({ value }) => (value.kind === 'sentence' ? value : sentencesIn(value)))
      .flatMap(({ source, target }) => [source, target])
      .filter(({ text }) => text.length >= LEAST_COPIED_CHARACTERS);
    for (const [{ copies }, { lang, text }] of unmined) {
      for (const side of sides)
        if (copies.size < maxAlike && side.lang === lang && text?.includes(side.text)) copies.add(side.doc);
    }
  }
}
