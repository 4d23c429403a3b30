import { isWestern, WESTERN_LETTERS } from './western.js';

/** The characters of Western text that have each property. It has no script but Latin. */
const WESTERN_MEMBERS: Record<string, string> = {
  L: WESTERN_LETTERS,
  Lu: 'A-ZÀ-ÖØ-Þ',
  Ll: 'a-zß-öø-ÿ',
  Lo: '',
  M: '',
  Nd: '0-9',
  Nl: '',
  Cc: '\\0-\\x1f\\x7f-\\x9f',
  Cf: '',
  Emoji_Modifier: '',
  'sc=Latn': WESTERN_LETTERS,
};

/** The same pattern for Western text, with the properties that are known here spelt out. */
function spelledOut(source: string): string {
  let isInClass = false;
  return source.replace(/\\p\{([^}]+)\}|\\.|[[\]]/g, (piece, property?: string) => {
    if (piece.length === 1) isInClass = piece === '[';
    const members = property && (WESTERN_MEMBERS[property] ?? (/^scx?=(?!Lat)/.test(property) ? '' : undefined));
    return members === undefined ? piece : isInClass ? members : `[${members}]`;
  });
}

/**
 * A regular expression with Unicode properties, for short texts. Each property costs every thread up to a millisecond to
 * compile, so the pattern is made at its first use, and Western text gets a twin without them.
 */
export class Pattern {
  private general: RegExp | undefined;
  private western: RegExp | undefined;

  constructor(private readonly source: string) {}

  test(text: string): boolean {
    return this.for(text).test(text);
  }

  exec(text: string): RegExpExecArray | null {
    return this.for(text).exec(text);
  }

  private for(text: string): RegExp {
    return isWestern(text)
      ? (this.western ??= new RegExp(spelledOut(this.source), 'u'))
      : (this.general ??= new RegExp(this.source, 'u'));
  }
}

/** A tag for a pattern that is written as in a literal. */
export function pattern(parts: TemplateStringsArray, ...values: string[]): Pattern {
  return new Pattern(String.raw(parts, ...values));
}
