import { fieldNames, type FieldName, type ReadOptions } from '../options.js';

/** What exports, scrapers and news APIs call each field, best first, as `nameKey` spells them. */
const usualNames: Record<FieldName | 'time' | 'timezone', string> = {
  id: 'id idstr docid documentid articleid tweetid postid guid uuid',
  kind: 'kind',
  lang: 'lang language languagecode langcode locale inlanguage idioma langue sprache',
  publishedAt:
    'publishedat published datepublished publishdate publisheddate publicationdate pubdate datepublish createdat ' +
    'datetime timestamp date created postedat fecha datum',
  title: 'title headline titulo titre titel',
  text:
    'text fulltext maintext articlebody body bodytext rawcontent content contenttext tweet article plaintext message ' +
    'texto texte contenido contenu inhalt description summary',
  html: 'html contenthtml bodyhtml rawhtml',
  sentences: 'sentences',
  url: 'url permalink weburl articleurl tweeturl canonicalurl uri',
  author: 'author username screenname handle user byline authors creator autor auteur',
  link: 'link',
  time: 'time',
  timezone: 'timezone',
};

export type Keys = Partial<Record<keyof typeof usualNames, string>>;

/** `Published At`, `published_at` and `publishedAt` are one name. */
export function nameKey(name: string): string {
  return name
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

const candidates = Object.entries(usualNames).map(([field, names]) => [field as keyof Keys, names.split(' ')] as const);

let last: { names: string[]; fields: ReadOptions['fields']; keys: Keys } | undefined;

/** Which of a record's or header's names holds each field. A file's records mostly have the names of the one before. */
export function findKeys(names: string[], fields?: ReadOptions['fields']): Readonly<Keys> {
  const isSame =
    last &&
    last.fields === fields &&
    last.names.length === names.length &&
    last.names.every((name, i) => name === names[i]);
  if (!isSame) last = { names, fields, keys: matchNames(names, fields) };
  return last!.keys;
}

function matchNames(names: string[], fields: ReadOptions['fields'] = {}): Keys {
  const byKey = new Map(names.toReversed().map((name) => [nameKey(name), name]));
  const keys: Keys = {};
  for (const field of fieldNames) {
    const chosen = fields[field];
    if (chosen !== undefined) keys[field] = byKey.get(nameKey(chosen)) ?? chosen;
  }
  for (const chosen of Object.values(keys)) byKey.delete(nameKey(chosen));
  for (const [field, usual] of candidates) {
    const found = usual.find((name) => byKey.has(name));
    if (found) keys[field] ??= byKey.get(found);
  }
  // A summary is the text only when there is nothing fuller.
  if ((keys.html ?? keys.sentences) && !fields.text && /^(description|summary)$/i.test(keys.text ?? ''))
    delete keys.text;
  return keys;
}
