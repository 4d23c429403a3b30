import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ShownDocument } from '../../api.js';
import { languageName, moment, webUrl } from '../format.js';

interface PaneProps {
  document: ShownDocument;
  /** When it changes, the element of class `current` is scrolled into view. */
  focus: unknown;
  children: ComponentChildren;
}

/** A document that scrolls by itself, under a line that says where it is from. */
export function DocumentPane({ document: { id, lang, url, publishedAt }, focus, children }: PaneProps): VNode {
  const body = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const pane = body.current!;
    const current = pane.querySelector<HTMLElement>('.current');
    if (!current) return;
    const top = current.offsetTop - pane.scrollTop;
    if (top < 0 || top + current.offsetHeight > pane.clientHeight)
      pane.scrollTop = current.offsetTop - pane.clientHeight / 3;
  }, [focus]);
  const link = webUrl(url);
  return (
    <article class="card pane">
      <header>
        <span class="caption">{languageName(lang)}</span>
        <bdi class="note origin">
          {link ? (
            <a href={link.href} target="_blank" rel="noopener noreferrer">
              {link.href}
            </a>
          ) : (
            (url ?? id)
          )}
        </bdi>
        {publishedAt && <span class="note">{moment(publishedAt)} UTC</span>}
      </header>
      <div class="pane-body" ref={body} tabIndex={0}>
        {children}
      </div>
    </article>
  );
}
