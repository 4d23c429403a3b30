import { isSameAlignment } from '../../api.js';
import type { AlignmentSave, AlignmentState, AlignmentTask, PairName, SavedAlignment } from '../../api.js';
import { save, type RequestError } from '../client.js';
import { draftOf, setDraft } from '../drafts.js';
import { counted } from '../format.js';
import { addressOf } from '../hooks.js';
import { Aligner } from './aligner.js';
import { mergeAlignments } from './merge.js';

const stateOf = ({ links, complete }: AlignmentState): AlignmentState => ({ links, complete });

/** One tab's work on an alignment. What is not yet saved is a draft, and what another tab has saved is merged in. */
export class Sitting {
  aligner: Aligner;
  saved: SavedAlignment;
  failure: string | undefined;
  notice: string | undefined;
  readonly draftName: string;
  private saving: Promise<boolean> | undefined;

  constructor(
    private readonly name: PairName,
    private readonly task: AlignmentTask,
    private readonly onChange: () => void,
  ) {
    const { source, target } = task.documents;
    this.draftName = JSON.stringify([source.lang, source.id, target.lang, target.id]);
    this.saved = task.saved;
    this.aligner = this.alignerOf(task.saved);
    const draft = draftOf<AlignmentSave>(this.draftName)?.value;
    if (draft?.version === task.version) this.merge(draft.seen, draft);
    this.keepDraft();
  }

  get isSaved(): boolean {
    return isSameAlignment(this.saved, this.aligner);
  }

  goTo(next: Aligner): void {
    [this.aligner, this.notice] = [next, undefined];
    this.keepDraft();
    this.onChange();
    void this.save();
  }

  /** Says whether all is saved. */
  save(): Promise<boolean> {
    return (this.saving ??= this.send().finally(() => ((this.saving = undefined), this.onChange())));
  }

  private async send(): Promise<boolean> {
    while (!this.isSaved) {
      const base = this.saved;
      try {
        this.saved = await save<SavedAlignment>('alignment', this.unsaved());
      } catch (error) {
        const { message, current } = error as RequestError;
        if (!current) return ((this.failure = `Not saved. ${message}`), false);
        this.saved = current as SavedAlignment;
        this.merge(base, this.aligner);
      }
      this.keepDraft();
    }
    this.failure = undefined;
    return true;
  }

  private merge(base: AlignmentState, mine: AlignmentState): void {
    const merged = mergeAlignments(base, mine, this.saved);
    this.aligner = this.alignerOf(merged);
    if (isSameAlignment(merged, mine)) return;
    const refused = ` They are linked otherwise there, so ${counted(merged.refused, 'step')} of yours did not count.`;
    this.notice = `These documents have been aligned elsewhere too, and that work is now shown.${merged.refused ? refused : ''}`;
  }

  private alignerOf({ links, complete }: AlignmentState): Aligner {
    const { source, target } = this.task.documents;
    return new Aligner({ source: source.sentences ?? [], target: target.sentences ?? [] }, links, complete);
  }

  private unsaved(): AlignmentSave {
    return { ...this.name, ...stateOf(this.aligner), seen: stateOf(this.saved), version: this.task.version };
  }

  private keepDraft(): void {
    const draft = { what: 'An alignment', address: addressOf('align', { ...this.name }), value: this.unsaved() };
    setDraft(this.draftName, this.isSaved ? undefined : draft);
  }
}
