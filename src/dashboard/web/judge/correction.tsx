import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Correction } from '../../../records/labels.js';
import { sides, type GivenVerdict, type ShownPair, type Side } from '../../api.js';
import type { RequestError } from '../client.js';
import { draftOf, setDraft } from '../drafts.js';
import { directionOf, languageName } from '../format.js';
import { addressOf, useOpenDraft } from '../hooks.js';
import { nameOfPair } from '../pairs/rows.js';
import { Alert, Text } from '../parts.js';

interface Props {
  pair: ShownPair;
  /** An earlier one, to go on from. */
  correction?: Correction;
  /** `null` if the texts are as they were mined again. The form stays until this succeeds. */
  onSave(correction: Correction | null, seen?: Correction): Promise<void>;
  onClose(): void;
}

export const hasTypedText = ({ id }: ShownPair): boolean => draftOf(id) !== undefined;

export function CorrectedTexts({
  pair,
  correction,
  caption,
}: Pick<Props, 'pair' | 'correction'> & { caption: string }): VNode {
  return (
    <div class="columns corrected">
      {sides.map((side) => (
        <div>
          <div class="caption">{caption}</div>
          <Text lang={pair[side].lang}>{correction?.[side] ?? pair[side].text}</Text>
        </div>
      ))}
    </div>
  );
}

/** Give it the pair's id as its key. What is typed is a draft until it is saved or cancelled. */
export function CorrectionForm({ pair, correction, onSave, onClose }: Props): VNode {
  const form = useRef<HTMLFormElement>(null);
  const [opening] = useState(() => ({ ...correction, ...draftOf<Correction>(pair.id)?.value }));
  const [seen, setSeen] = useState(correction);
  const [failure, setFailure] = useState<RequestError>();
  const [isSaving, setSaving] = useState(false);
  useOpenDraft(pair.id);
  useLayoutEffect(() => form.current?.querySelector('textarea')?.focus(), []);
  const typed = (side: Side): string => String(new FormData(form.current!).get(side));
  const keepDraft = (): void => {
    const value = { source: typed('source'), target: typed('target') };
    setDraft(pair.id, { what: 'A correction', address: addressOf('pair', nameOfPair(pair)), value });
  };
  const close = (): void => (setDraft(pair.id, undefined), onClose());
  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    const changed = sides
      .map((side) => [side, typed(side).trim()] as const)
      .filter(([side, text]) => text !== pair[side].text);
    if (changed.length === 0 && !seen) return close();
    setSaving(true);
    onSave(changed.length > 0 ? Object.fromEntries(changed) : null, seen).then(close, (error: RequestError) => {
      setSaving(false);
      setFailure(error);
      if (error.current) setSeen((error.current as GivenVerdict).correction);
    });
  };
  return (
    <form
      ref={form}
      class="correction"
      onSubmit={onSubmit}
      onInput={keepDraft}
      onKeyDown={({ key, isComposing }) => key === 'Escape' && !isComposing && close()}
    >
      <Alert>
        {failure &&
          `Not saved. ${failure.message} ${failure.current ? 'Save again to put yours in its place.' : 'Your text is kept.'}`}
      </Alert>
      {failure?.current && <CorrectedTexts pair={pair} correction={seen} caption="The other correction" />}
      <div class="columns">
        {sides.map((side) => (
          <label class="field">
            <span>{languageName(pair[side].lang) ?? side}</span>
            <textarea
              name={side}
              required
              dir={directionOf(pair[side].lang)}
              defaultValue={opening[side] ?? pair[side].text}
            />
          </label>
        ))}
      </div>
      <div class="actions">
        <button class="primary" disabled={isSaving}>
          Save the correction
        </button>
        <button type="button" onClick={close}>
          Cancel
        </button>
      </div>
    </form>
  );
}
