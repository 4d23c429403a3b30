/** An article was found again, word for word, and not mined a second time. */
export interface Reprint {
  /** The id and address of the copy that was mined. */
  doc: string;
  url?: string;
  /** Those of the one that was not, cut short. */
  copy: string;
  copyUrl?: string;
}
