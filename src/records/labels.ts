import type { Document, Span } from './document.js';
import { InputError, messageOf, type ReportProblem } from './errors.js';
import type { MinedPair } from './pairs.js';

export const LABELS_VERSION = 1;

export const verdicts = ['parallel', 'partial', 'wrong'] as const;

/** `partial`: the sides share some of their meaning, but one says more. */
export type Verdict = (typeof verdicts)[number];

interface LabelBase {
  version: typeof LABELS_VERSION;
  /** Who or what gave the label, and when (ISO 8601). */
  by?: string;
  at?: string;
}

/** The texts that a pair should have had. A side that is left out was right. */
export interface Correction {
  source?: string;
  target?: string;
}

/** A verdict on one mined pair. */
export interface Judgement extends LabelBase {
  type: 'judgement';
  /** `null` takes an earlier verdict back. */
  verdict: Verdict | null;
  pair: MinedPair;
  /** Goes into the corpus in the pair's place. The verdict is still on the pair as it was mined. */
  correction?: Correction;
  /** It was sought out, not drawn at random, so it says nothing of precision. */
  picked?: boolean;
}

/** Stretches of the two documents' `text`. A side that is `null` says that the other has no translation there. */
export interface LabelledLink {
  source: Span | null;
  target: Span | null;
  /** `parallel` unless given. */
  verdict?: Verdict;
}

/** The links between two documents. It carries both, so that a label file stands alone. */
export interface Alignment extends LabelBase {
  type: 'alignment';
  source: Document;
  target: Document;
  links: LabelledLink[];
  /** True if text outside every link has no translation; false if it has not been looked at. */
  complete: boolean;
}

/** A line of a label file. Files are only appended to: a later label of the same thing replaces an earlier one. */
export type Label = Judgement | Alignment;

function check(condition: unknown, complaint: string): void {
  if (!condition) throw new InputError(complaint);
}

function checkVerdict(verdict: Verdict): void {
  check(verdicts.includes(verdict), `"verdict" must be one of ${verdicts.join(', ')}`);
}

function checkCorrection({ source, target }: Correction): void {
  const given = [source, target].filter((text) => text !== undefined);
  const fits = given.length > 0 && given.every((text) => typeof text === 'string' && text.trim() !== '');
  check(fits, '"correction" needs a "source" or a "target", each a text that is not empty');
}

function checkAlignment(label: Alignment): void {
  check(Array.isArray(label.links), '"links" must be a list');
  check(typeof label.complete === 'boolean', '"complete" must be true or false');
  for (const side of ['source', 'target'] as const) {
    const { id, lang, text } = label[side] ?? {};
    const isDocument = [id, lang, text].every((field) => typeof field === 'string');
    check(isDocument, `"${side}" must be a document with "id", "lang" and "text"`);
    for (const [index, link] of label.links.entries()) {
      if (link?.[side] === null) continue;
      const { start, end } = link?.[side] ?? { start: NaN, end: NaN };
      const fits = Number.isInteger(start) && Number.isInteger(end) && 0 <= start && start < end && end <= text.length;
      check(fits, `the ${side} of link ${index} must be null, or a "start" and "end" inside its document's text`);
    }
  }
  for (const link of label.links) checkVerdict(link.verdict ?? 'parallel');
}

/** Checks one decoded line. Throws `InputError`. */
export function parseLabel(value: unknown): Label {
  const label = (value ?? {}) as Label;
  check(Number.isInteger(label.version) && label.version >= 1, 'a label needs a "version"');
  check(label.version <= LABELS_VERSION, `label version ${label.version} needs a newer Paramine; upgrade to read it`);
  check(label.type === 'judgement' || label.type === 'alignment', '"type" must be judgement or alignment');
  if (label.type === 'alignment') {
    checkAlignment(label);
    return label;
  }
  if (label.verdict !== null) checkVerdict(label.verdict);
  const texts = [label.pair?.source?.text, label.pair?.target?.text];
  check(
    texts.every((text) => typeof text === 'string'),
    '"pair" needs "source.text" and "target.text"',
  );
  if (label.correction != null) checkCorrection(label.correction);
  return label;
}

/** Equal for two labels of the same thing. */
export function labelKey(label: Label): string {
  if (label.type === 'judgement') return JSON.stringify([label.type, label.pair.source.text, label.pair.target.text]);
  return JSON.stringify([label.type, label.source.lang, label.source.id, label.target.lang, label.target.id]);
}

/**
 * The last label of each thing, oldest first, from several files or topics. Each list keeps its own order. Between
 * lists the labels' times decide, and where one has no time, the later list does.
 */
export function mergeLabels(lists: readonly (readonly Label[])[]): Label[] {
  const timeOf = ({ at }: Label): number => Date.parse(at ?? '');
  const all = lists.reduce<Label[]>((earlier, later) => {
    const merged: Label[] = [];
    let next = 0;
    for (const label of later) {
      while (next < earlier.length && !(timeOf(earlier[next]) > timeOf(label))) merged.push(earlier[next++]);
      merged.push(label);
    }
    return merged.concat(earlier.slice(next));
  }, []);
  const last = new Map<string, Label>();
  for (const label of all) {
    last.delete(labelKey(label));
    last.set(labelKey(label), label);
  }
  return [...last.values()];
}

type Lines = AsyncIterable<string[]> | Iterable<string[]>;

/** Every label of a file's lines, in order. A bad line, such as one cut by a crash, is reported and skipped. */
export async function* eachLabel(batches: Lines, origin: string, report: ReportProblem): AsyncGenerator<Label> {
  let lineNumber = 0;
  for await (const lines of batches) {
    for (const line of lines) {
      lineNumber++;
      if (line.trim() === '') continue;
      try {
        yield parseLabel(JSON.parse(line));
      } catch (error) {
        report({ origin: `${origin}:${lineNumber}`, reason: messageOf(error) });
      }
    }
  }
}

/** The labels that stand at the end of a file's lines, in the order in which they were given. */
export async function readLabels(batches: Lines, origin: string, report: ReportProblem): Promise<Label[]> {
  const standing = new Map<string, Label>();
  for await (const label of eachLabel(batches, origin, report)) {
    standing.delete(labelKey(label));
    if (label.type === 'alignment' || label.verdict !== null) standing.set(labelKey(label), label);
  }
  return [...standing.values()];
}
