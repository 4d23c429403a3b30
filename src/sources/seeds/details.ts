import { type MinedPair, pairKinds, type PairSide, type TextPair } from '../../records/pairs.js';

/** What a file says of a pair besides its texts. */
export interface PairDetails extends Partial<
  Pick<MinedPair, 'kind' | 'method' | 'origin' | 'alignment' | 'flags' | 'original'>
> {
  /** Its file, and its line, row or unit there. */
  place: string;
  sides: [Partial<PairSide>, Partial<PairSide>];
  /** The user said which text is the source. */
  isOrdered?: boolean;
}

/** It has `details` only if `SeedOptions.withDetails` asked for them. */
export type SeedPair = TextPair & { details?: PairDetails };

export const detailed = (texts: TextPair, details: PairDetails): SeedPair => Object.assign(texts, { details });

export function swapped({ 0: first, 1: second, details }: SeedPair): SeedPair {
  if (!details) return [second, first];
  const alignment = details.alignment?.replace(/(\d+)-(\d+)/g, '$2-$1');
  const original = details.original && (details.original === 'source' ? 'target' : 'source');
  return detailed([second, first], { ...details, alignment, original, sides: [details.sides[1], details.sides[0]] });
}

const isAddress = (cell: string): boolean => /^\s*https?:\/\/\S+\s*$/i.test(cell);

/**
 * Reads the fields of Paramine's own records, under their names in JSON (`source.url`) or in a table (`source_url`). In
 * any other layout, the addresses beside the texts are taken for theirs: two in the same order, or one for both.
 */
export function detailsOf(
  place: string,
  fields: ReadonlyMap<string, string>,
  textNames: readonly string[],
): PairDetails {
  const sides = textNames.map((name): Partial<PairSide> => {
    const stem = name.replace(/[._]text$/, '');
    const get = (field: string): string | undefined =>
      fields.get(`${stem}.${field}`) || fields.get(`${stem}_${field}`) || undefined;
    const offset = (field: string): number | undefined =>
      /^\d{1,9}$/.test(get(field) ?? '') ? Number(get(field)) : undefined;
    return {
      doc: get('doc'),
      lang: get('lang'),
      start: offset('start'),
      end: offset('end'),
      field: get('field') === 'title' ? 'title' : undefined,
      url: get('url'),
      publishedAt: get('publishedAt') ?? get('published_at'),
      license: get('license'),
    };
  }) as PairDetails['sides'];
  if (sides.every(({ doc, url }) => !doc && !url)) {
    const names = [...fields.keys()];
    const addresses = [...fields].flatMap(([name, cell]) =>
      !textNames.includes(name) && isAddress(cell) ? cell.trim() : [],
    );
    const first = Number(names.indexOf(textNames[0]) > names.indexOf(textNames[1]));
    [sides[first].url, sides[1 - first].url] = [addresses[0], addresses[1] ?? addresses[0]];
  }
  if (!fields.has('method') || !fields.has('model')) return { place, sides };
  const flags = [...fields]
    .flatMap(([name, cell]) => (/^flags(\.\d+)?$/.test(name) ? cell.split(' ') : []))
    .filter(Boolean);
  return {
    place,
    sides,
    kind: pairKinds.find((kind) => kind === fields.get('kind')) ?? 'sentence',
    original: (['source', 'target'] as const).find(
      (side) => textNames[0].startsWith('source') && side === fields.get('original'),
    ),
    method: fields.get('method'),
    origin: (['article', 'post', 'page'] as const).find((kind) => kind === fields.get('origin')),
    alignment: /^[\d -]+$/.test(fields.get('alignment') ?? '') ? fields.get('alignment') : undefined,
    flags: flags.length > 0 ? flags : undefined,
  };
}

/** The apostrophes with which our CSV keeps a spreadsheet from taking a cell for a formula. */
export const DISARMED = /^'(?=\s*[=+\-@＝＋－＠])|(?<=;)'(?="*[=+\-@＝＋－＠])/g;
