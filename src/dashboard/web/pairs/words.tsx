import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { sides, type LinkedPair, type Side } from '../../api.js';
import { languageName } from '../format.js';
import { Text } from '../parts.js';

/** The word under the pointer. */
export interface Pointed {
  side: Side;
  word: number;
}

interface WordsProps {
  linked: LinkedPair;
  side: Side;
  pointed?: Pointed;
  onPoint(pointed: Pointed | undefined): void;
}

/** One side's text, in which the pointed word and those linked to it light up. */
export function Words({ linked: { pair, words, links }, side, pointed, onPoint }: WordsProps): VNode {
  const { text } = pair[side];
  const touched = pointed ? links.filter((link) => link[sides.indexOf(pointed.side)] === pointed.word) : [];
  const lit = new Set(touched.map((link) => link[sides.indexOf(side)]));
  const pieces = words[side].flatMap(({ start, end }, word) => [
    text.slice(words[side][word - 1]?.end ?? 0, start),
    <span
      class={lit.has(word) ? 'word lit' : 'word'}
      onMouseEnter={() => onPoint({ side, word })}
      onMouseLeave={() => onPoint(undefined)}
    >
      {text.slice(start, end)}
    </span>,
  ]);
  return (
    <>
      {pieces}
      {text.slice(words[side].at(-1)?.end ?? 0)}
    </>
  );
}

/** Both sides of a pair, large. */
export function LinkedSides({ linked }: { linked: LinkedPair }): VNode {
  const [pointed, setPointed] = useState<Pointed>();
  return (
    <div class="columns large">
      {sides.map((side) => (
        <div>
          <div class="caption">{languageName(linked.pair[side].lang) ?? side}</div>
          <Text lang={linked.pair[side].lang}>
            <Words linked={linked} side={side} pointed={pointed} onPoint={setPointed} />
          </Text>
        </div>
      ))}
    </div>
  );
}
