const MB = 1024 * 1024;

/** Bounds on input, each far above what real sources hold. docs/reference/input.md states them. */
export const limits = {
  /** The text or HTML of one document. */
  documentChars: 16 * MB,
  /** One line, JSON value, table row or XML record, which may hold a page of API results. */
  recordChars: 64 * MB,
  /** A PDF or Word file, or Parquet that is not a file of its own: each is held whole. */
  binaryBytes: 256 * MB,
  pdfPages: 5000,
  /** The posts of all the X archives of one call, which are held to be put in order. */
  archivePosts: 1_000_000,
  /** One row group of Parquet, uncompressed. */
  rowGroupBytes: 1024 * MB,
  /** Open elements in HTML or XML. Pages that never close their tags reach several hundred. */
  elementDepth: 2000,
  /** Archives and compression inside one another, as in a zip of .tar.gz files. */
  containerDepth: 4,
  /** Text shrinks 3 to 30 times, a decompression bomb 1,000 times or more. */
  expansionRatio: 500,
  /** Any ratio is allowed up to this much output. */
  freeExpansionBytes: 64 * MB,
} as const;

export function tooLarge(what: string, limit: number): string {
  return `${what} is larger than the limit of ${Math.round(limit / MB)} MB; split it into smaller parts`;
}

export const tooDeep = `its elements nest deeper than the limit of ${limits.elementDepth}`;
