/** What is known of one word: its link count to each of the other language's stems. */
export interface WordCounts {
  form: string;
  /** How often it had the chance to be linked, and how often it stood in running text. */
  occurrences: number;
  frequency: number;
  stems: number[];
  counts: number[];
}

/** `[form, occurrences, frequency, stem, count, stem, count…]`: short as JSON. */
export type PackedWord = [string, ...number[]];

const LEAST_COUNT = 0.05;
const MOST_STEMS = 8;
const rounded = (count: number): number => Math.round(count * 100) / 100;

export function packWord({ form, occurrences, frequency, stems, counts }: WordCounts): PackedWord {
  const links = stems.map((stem, at) => [stem, rounded(counts[at])]).filter(([, count]) => count >= LEAST_COUNT);
  return [
    form,
    rounded(occurrences),
    rounded(frequency),
    ...links
      .sort((a, b) => b[1] - a[1])
      .slice(0, MOST_STEMS)
      .flat(),
  ];
}

export function unpackWord([form, occurrences, frequency, ...links]: PackedWord): WordCounts {
  return {
    form,
    occurrences,
    frequency,
    stems: links.filter((_, at) => at % 2 === 0),
    counts: links.filter((_, at) => at % 2 === 1),
  };
}

/** One language's counts, as they are gathered. */
export class WordTally {
  private readonly byForm: Map<string, WordCounts>;

  constructor(words: readonly WordCounts[] = []) {
    this.byForm = new Map(words.map((word) => [word.form, word]));
  }

  get words(): WordCounts[] {
    return [...this.byForm.values()];
  }

  of(form: string): WordCounts {
    let word = this.byForm.get(form);
    if (!word) this.byForm.set(form, (word = { form, occurrences: 0, frequency: 0, stems: [], counts: [] }));
    return word;
  }

  link(form: string, stem: number, count: number): void {
    const { stems, counts } = this.of(form);
    const at = stems.indexOf(stem);
    if (at >= 0) counts[at] += count;
    else counts[stems.push(stem) - 1] = count;
  }
}
