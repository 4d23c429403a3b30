import { mkdir, open, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Verdicts } from '../clean/verdicts.js';
import { InputError, messageOf, type ReportProblem } from '../records/errors.js';
import {
  eachLabel,
  labelKey,
  mergeLabels,
  parseLabel,
  type Alignment,
  type Label,
  type Verdict,
} from '../records/labels.js';
import { jsonLine } from '../sinks/jsonl.js';
import { readLines } from '../sources/lines.js';
import { pairId } from '../text/pair-id.js';
import type { ShownPair } from './api.js';

const LINE_FEED = 0x0a;

/** Undefined if there is no such file. */
async function headOf(path: string): Promise<string | undefined> {
  try {
    const file = await open(path);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(256)).finally(() => file.close());
    return buffer.toString('utf8', 0, bytesRead).trim();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new InputError(`Cannot read the labels in ${path}: ${messageOf(error)}. Name another file with --labels.`);
  }
}

const sizeOf = async (path: string): Promise<number> => (await stat(path).catch(() => undefined))?.size ?? 0;

interface Judged {
  pair: ShownPair;
  verdict: Verdict;
  picked?: boolean;
}

/** A label file, and the labels that stand in it and in the log. The file is made by the first label. */
export class LabelFile {
  verdicts = new Verdicts();
  /** By the pair's id. */
  private readonly judged = new Map<string, Judged>();
  private readonly alignments = new Map<string, Alignment>();
  /** The file's last label of each thing, in order. */
  private readonly own = new Map<string, Label>();
  private others: readonly Label[] = [];
  private turn: Promise<unknown> = Promise.resolve();
  /** The file's size, if nobody else has written to it. */
  private bytes = 0;

  private constructor(readonly path: string) {}

  /** Refuses a file that labels would damage: one that holds something else, is compressed or is not UTF-8. */
  static async open(path: string, report: ReportProblem): Promise<LabelFile> {
    const labels = new LabelFile(path);
    labels.bytes = await sizeOf(path);
    const head = await headOf(path);
    if (!head) return labels;
    const refusal = new InputError(`${path} is not a label file in plain UTF-8. Name another with --labels.`);
    if (!head.startsWith('{') || head.includes('\0')) throw refusal;
    for await (const label of eachLabel(readLines(path), path, report)) labels.keep(label);
    if (labels.own.size === 0 && !/^\{\s*"version"/.test(head)) throw refusal;
    for (const label of labels.own.values()) labels.remember(label);
    return labels;
  }

  /** Gives the labels as they stand, reading the file again when a script or another page has changed it. */
  static opener(path: string, report: ReportProblem): () => Promise<LabelFile> {
    let latest: Promise<LabelFile | undefined> = Promise.resolve(undefined);
    return () => {
      const next = latest.then(async (known) => {
        await known?.turn;
        return known && known.bytes === (await sizeOf(path)) ? known : LabelFile.open(path, report);
      });
      latest = next.catch(() => undefined);
      return next;
    };
  }

  /** Takes in the labels that were given elsewhere, such as on the page of another process. */
  include(others: readonly Label[]): void {
    if (others === this.others || others.length + this.others.length === 0) return;
    [this.others, this.verdicts] = [others, new Verdicts()];
    this.judged.clear();
    this.alignments.clear();
    for (const label of mergeLabels([others, [...this.own.values()]])) this.remember(label);
  }

  judgements(): Iterable<Judged> {
    return this.judged.values();
  }

  judgementOf(id: string): Judged | undefined {
    return this.judged.get(id);
  }

  /** That of the pair's documents. */
  alignmentOf(pair: ShownPair): Alignment | undefined {
    const [source, target] = [pair.source, pair.target].map(({ lang, doc }) => ({ lang, id: doc }));
    return this.alignments.get(labelKey({ type: 'alignment', source, target } as Alignment));
  }

  /** Resolves once the label is on the disk. Throws an `InputError` for one that `eval` could not read. */
  async save(value: object): Promise<void> {
    const label = parseLabel(value);
    const saved = this.turn.then(() => this.append(jsonLine(label)));
    this.turn = saved.catch(() => {});
    try {
      await saved;
    } catch (error) {
      throw new Error(`Cannot save to ${this.path}: ${messageOf(error)}. Mend that, or start again with --labels.`, {
        cause: error,
      });
    }
    this.keep(label);
    this.remember(label);
  }

  private async append(line: string): Promise<void> {
    await mkdir(dirname(this.path), { recursive: true });
    const file = await open(this.path, 'a+');
    try {
      // A crash may have cut the last line; it must not take this one with it.
      const { size } = await file.stat();
      const isCut = size > 0 && (await file.read(Buffer.alloc(1), 0, 1, size - 1)).buffer[0] !== LINE_FEED;
      await file.appendFile(isCut ? `\n${line}` : line);
      this.bytes += Buffer.byteLength(line) + Number(isCut);
      await file.datasync();
    } finally {
      await file.close();
    }
  }

  private keep(label: Label): void {
    this.own.delete(labelKey(label));
    this.own.set(labelKey(label), label);
  }

  private remember(label: Label): void {
    this.verdicts.add(label);
    if (label.type === 'alignment') return void this.alignments.set(labelKey(label), label);
    const { pair, verdict, picked } = label;
    const id = pair.id ?? pairId(pair.source.text, pair.target.text);
    if (verdict === null) this.judged.delete(id);
    else this.judged.set(id, { pair: { ...pair, id }, verdict, picked });
  }
}
