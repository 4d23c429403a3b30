const OTHER = /[^\0-\xa7\xab\xb0\xbb\xbf-\xff\u2010-\u2016\u2018-\u2027\u20ac]/;

/** The letters of such text, for a character class. */
export const WESTERN_LETTERS = 'A-Za-zÀ-ÖØ-öø-ÿ';

/**
 * Whether a text has only Latin-1's letters, ASCII digits and common punctuation. A pattern with a Unicode property calls
 * into the engine for every character, so hot code gives such text a plain pattern, with the same result.
 */
export const isWestern = (text: string): boolean => !OTHER.test(text);

export const isAsciiLetter = (code: number): boolean => ((code | 32) - 97) >>> 0 < 26;
