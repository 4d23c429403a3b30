import { mkdtemp, open, rm, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Containment } from '../clean/containment.js';
import { type Drop, outermostPairs, standingPairs, withoutTexts } from '../clean/corpus.js';
import { selector } from '../clean/selection.js';
import type { CleanSettings } from '../clean/settings.js';
import { messageOf } from '../records/errors.js';
import type { MinedPair } from '../records/pairs.js';
import { replacedId } from '../records/replacement.js';
import { noteWithdrawal } from '../records/revision.js';
import type { SuspectedSite } from '../records/suspected-site.js';
import type { Count } from '../records/tally.js';
import type { Item } from './flow/batch.js';

/** So many wait in memory, and are compared with each other at once. */
const PAIRS_A_PART = 50_000;
const CHARACTERS_A_PART = 20_000_000;
const DUPLICATES = ['replaced', 'contained', 'withdrawn'];

/**
 * Does for the files runner what `export` does for a log. Later input can undo a pair: by a correction, a better or longer
 * pair, or the evidence against its site. So pairs wait, in a temporary file that has no name and cannot be left behind.
 */
export class WaitingCorpus {
  /** How many wait. */
  size = 0;
  private latest: MinedPair[] = [];
  private characters = 0;
  private file?: FileHandle;
  /** The length in bytes of each part in the file. */
  private readonly parts: number[] = [];
  private readonly replacers: MinedPair[] = [];
  private readonly withdrawn = new Set<string>();
  private readonly chosen = new Containment();

  constructor(
    private readonly settings: CleanSettings,
    private readonly count: Count,
  ) {}

  async add(items: readonly Item<MinedPair>[]): Promise<void> {
    for (const { value: pair, signal } of items) {
      if (signal?.signal === 'withdrawal') noteWithdrawal(this.withdrawn, signal.withdrawal);
      if (!pair) continue;
      this.size++;
      if (replacedId(pair)) this.replacers.push(withoutTexts(pair));
      this.characters += pair.source.text.length + pair.target.text.length;
      if (this.latest.push(pair) >= PAIRS_A_PART || this.characters >= CHARACTERS_A_PART)
        await this.spill().catch(explain);
    }
  }

  /** The waiting pairs that still stand, in their order. */
  async *release(suspects: readonly SuspectedSite[]): AsyncGenerator<MinedPair[]> {
    const { settings, count, withdrawn } = this;
    // They were masked and held against the test sets as candidates.
    const select = selector({ ...settings, mask: [], exclusions: undefined }, { suspects, withdrawn });
    const drop: Drop = (reason, pair) => {
      count(`dropped.${DUPLICATES.includes(reason) ? 'dedup' : 'clean'}.${reason}`, 1, () => pair);
      count('kept', -1);
    };
    const replacers = this.replacers.splice(0);
    this.size = 0;
    for await (const part of this.takeParts()) {
      const standing = standingPairs(part, replacers, select, drop);
      const pairs = settings.dedup ? outermostPairs(standing, this.chosen, drop) : standing;
      if (pairs.length > 0) yield pairs;
    }
    withdrawn.clear();
  }

  async close(): Promise<void> {
    await this.file?.close();
  }

  private takeLatest(): MinedPair[] {
    this.characters = 0;
    return this.latest.splice(0);
  }

  private async spill(): Promise<void> {
    if (!this.file) {
      const folder = await mkdtemp(join(tmpdir(), 'paramine-'));
      this.file = await open(join(folder, 'pairs'), 'a+').finally(() => rm(folder, { recursive: true, force: true }));
    }
    const bytes = Buffer.from(JSON.stringify(this.takeLatest()));
    await this.file.appendFile(bytes);
    this.parts.push(bytes.length);
  }

  private async *takeParts(): AsyncGenerator<MinedPair[]> {
    let position = 0;
    for (const length of this.parts.splice(0)) {
      const { buffer } = await this.file!.read(Buffer.allocUnsafe(length), 0, length, position);
      position += length;
      yield JSON.parse(buffer.toString()) as MinedPair[];
    }
    await this.file?.truncate();
    yield this.takeLatest();
  }
}

function explain(error: unknown): never {
  throw new Error(
    `Cannot keep pairs in ${tmpdir()} until the input ends: ${messageOf(error)}. Set TMPDIR to a folder with room.`,
  );
}
