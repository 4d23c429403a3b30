import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { request, withQuery, type Query, type RequestError } from './client.js';
import { setOpen } from './drafts.js';

export interface Answer<T> {
  /** The latest answer; it stays while the next is awaited. */
  data?: T;
  error?: RequestError;
}

/**
 * Asks whenever `path` or `revision` changes. One request is out at a time and only the latest wish is kept, so neither
 * fast typing nor a slow server can pile requests up.
 */
export function useAnswer<T>(path: string | undefined, revision?: unknown): Answer<T> {
  const [answer, setAnswer] = useState<Answer<T>>({});
  const asking = useRef<{ wanted?: string; isBusy?: boolean }>({}).current;
  const ask = async (): Promise<void> => {
    asking.isBusy = true;
    while (asking.wanted) {
      const { wanted } = asking;
      asking.wanted = undefined;
      await request<T>(wanted).then(
        (data) => setAnswer({ data }),
        (error: RequestError) => setAnswer(({ data }) => ({ data, error })),
      );
    }
    asking.isBusy = false;
  };
  useEffect(() => {
    asking.wanted = path;
    if (!asking.isBusy) void ask();
  }, [path, revision]);
  return answer;
}

/** Counts up while the page is visible. A hidden tab asks nothing, which lets the server stop following the log. */
export function useTicks(intervalMs: number): number {
  const [ticks, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => document.hidden || setTicks((before) => before + 1), intervalMs);
    return () => clearInterval(timer);
  }, [intervalMs]);
  return ticks;
}

/** Actions by lower-case `KeyboardEvent.key`. On a layout with no Latin letters, a key counts by its place. */
export function useKeys(actions: Record<string, (() => void) | undefined>): void {
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const target = event.target as Element;
      if (event.ctrlKey || event.metaKey || event.altKey || event.repeat || target.matches('input, form *')) return;
      const isLatin = /^[ -~]+$/.test(event.key);
      const action = actions[(isLatin ? event.key : event.code.replace(/^(Key|Digit)/, '')).toLowerCase()];
      if (!action) return;
      event.preventDefault();
      action();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  });
}

/** The address after `#`: a view and its settings, so that the back button and bookmarks work. */
export interface Route {
  view: string;
  query: Record<string, string | undefined>;
}

export const addressOf = (view: string, query?: Query): string => withQuery(`#${view}`, query);

export function useRoute(): Route {
  const [hash, setHash] = useState(location.hash);
  useLayoutEffect(() => {
    const onChange = (): void => setHash(location.hash);
    addEventListener('hashchange', onChange);
    return () => removeEventListener('hashchange', onChange);
  }, []);
  const [, view, query] = /^#?([^?]*)\??(.*)/s.exec(hash)!;
  return { view: view || 'overview', query: Object.fromEntries(new URLSearchParams(query)) };
}

/** Changes a view's settings without a new step in the history. */
export function replaceQuery({ view, query }: Route, changes: Query): void {
  history.replaceState(history.state, '', addressOf(view, { ...query, ...changes }));
  dispatchEvent(new HashChangeEvent('hashchange'));
}

/** A view opens at its top, and Back returns to the place where it was left, once its rows have come. */
export function useScrollMemory(view: string): void {
  useLayoutEffect(() => {
    history.scrollRestoration = 'manual';
    const top: number = history.state?.top ?? 0;
    const restore = (): void => {
      scrollTo(0, top);
      if (scrollY >= top - 1) growth.disconnect();
    };
    const growth = new ResizeObserver(restore);
    growth.observe(document.body);
    restore();
    const left = new AbortController();
    const options = { capture: true, passive: true, signal: left.signal };
    for (const type of ['wheel', 'pointerdown', 'keydown']) addEventListener(type, () => growth.disconnect(), options);
    const remember = ({ target }: Event): void =>
      void ((target as Element).closest('a') && history.replaceState({ top: scrollY }, ''));
    addEventListener('click', remember, options);
    return () => (growth.disconnect(), left.abort());
  }, [view]);
}

/** While this is on the screen, the page need not point to the draft. */
export function useOpenDraft(name: string): void {
  useLayoutEffect(() => (setOpen(name, true), () => setOpen(name, false)), [name]);
}
