/** Work that the server does not have yet. It outlasts a change of view and a reload, for as long as the tab is open. */
export interface Draft<T = unknown> {
  /** Such as `A correction`. */
  what: string;
  /** Where to go on with it. */
  address: string;
  value: T;
}

const PREFIX = 'paramine.draft.';

/** The drafts whose form or board is on the screen. */
export const openDrafts = new Set<string>();

/** Fires `change` when a draft is made, dropped, opened or left. */
export const draftEvents = new EventTarget();

export function setOpen(name: string, isOpen: boolean): void {
  openDrafts[isOpen ? 'add' : 'delete'](name);
  draftEvents.dispatchEvent(new Event('change'));
}

export function draftOf<T>(name: string): Draft<T> | undefined {
  return JSON.parse(sessionStorage.getItem(PREFIX + name) ?? 'null') ?? undefined;
}

export function setDraft<T>(name: string, draft: Draft<T> | undefined): void {
  if (draft) sessionStorage.setItem(PREFIX + name, JSON.stringify(draft));
  else sessionStorage.removeItem(PREFIX + name);
  draftEvents.dispatchEvent(new Event('change'));
}

export function draftNames(): string[] {
  return Object.keys(sessionStorage).flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
}
