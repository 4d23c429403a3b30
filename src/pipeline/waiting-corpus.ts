import { Containment } from '../clean/containment.js';
import { type Drop, outermostPairs, standingPairs, withoutTexts } from '../clean/corpus.js';
import { selector } from '../clean/selection.js';
import type { CleanSettings } from '../clean/settings.js';
import type { MinedPair } from '../records/pairs.js';
import { replacedId } from '../records/replacement.js';
import { noteWithdrawal } from '../records/revision.js';
import type { SuspectedSite } from '../records/suspected-site.js';
import type { Count } from '../records/tally.js';
import type { Item } from './flow/batch.js';
import { TemporaryFile } from './spill-file.js';

/** So many wait in memory, and are compared with each other at once. */
const PAIRS_A_PART = 50_000;
const CHARACTERS_A_PART = 20_000_000;
const DUPLICATES = ['replaced', 'contained', 'withdrawn'];

/**
 * Does for the files runner what `export` does for a log. Later input can undo a pair: by a correction, a better or longer
 * pair, or the evidence against its site. So pairs wait, in a temporary file if they are many.
 */
export class WaitingCorpus {
  /** How many wait. */
  size = 0;
  private latest: MinedPair[] = [];
  private characters = 0;
  private file?: TemporaryFile;
  /** The length in bytes of each part in the file. */
  private readonly parts: number[] = [];
  private readonly replacers: MinedPair[] = [];
  private readonly withdrawn = new Set<string>();
  private readonly chosen = new Containment();

  constructor(
    private readonly settings: CleanSettings,
    private readonly count: Count,
  ) {}

  add(items: readonly Item<MinedPair>[]): void {
    for (const { value: pair, signal } of items) {
      if (signal?.signal === 'withdrawal') noteWithdrawal(this.withdrawn, signal.withdrawal);
      if (!pair) continue;
      this.size++;
      if (replacedId(pair)) this.replacers.push(withoutTexts(pair));
      this.characters += pair.source.text.length + pair.target.text.length;
      if (this.latest.push(pair) >= PAIRS_A_PART || this.characters >= CHARACTERS_A_PART) this.spill();
    }
  }

  /** The waiting pairs that still stand, in their order. */
  *release(suspects: readonly SuspectedSite[]): Generator<MinedPair[]> {
    const { settings, count, withdrawn } = this;
    // They were masked and held against the test sets as candidates.
    const select = selector({ ...settings, mask: [], exclusions: undefined }, { suspects, withdrawn });
    const drop: Drop = (reason, pair) => {
      count(`dropped.${DUPLICATES.includes(reason) ? 'dedup' : 'clean'}.${reason}`, 1, () => pair);
      count('kept', -1);
    };
    const replacers = this.replacers.splice(0);
    this.size = 0;
    for (const part of this.takeParts()) {
      const standing = standingPairs(part, replacers, select, drop);
      const pairs = settings.dedup ? outermostPairs(standing, this.chosen, drop) : standing;
      if (pairs.length > 0) yield pairs;
    }
    withdrawn.clear();
  }

  private takeLatest(): MinedPair[] {
    this.characters = 0;
    return this.latest.splice(0);
  }

  private spill(): void {
    const bytes = Buffer.from(JSON.stringify(this.takeLatest()));
    (this.file ??= new TemporaryFile()).append([bytes]);
    this.parts.push(bytes.length);
  }

  private *takeParts(): Generator<MinedPair[]> {
    const { file } = this;
    this.file = undefined;
    let at = 0;
    for (const length of this.parts.splice(0)) {
      yield JSON.parse(new TextDecoder().decode(file!.read(at, length))) as MinedPair[];
      at += length;
    }
    yield this.takeLatest();
  }
}
