import type { VNode } from 'preact';
import { isLeftOut, marksOf, sides, type Mark, type PairList, type ShownPair, type Standing } from '../../api.js';
import { addressOf } from '../hooks.js';
import { Score, Text } from '../parts.js';

export const nameOfPair = ({ id, source }: ShownPair): { id: string; doc?: string } => ({ id, doc: source.doc });

/** Marks a search's words where they are spelt as typed. The server also finds them in other spellings. */
function withMatches(text: string, search: string): (string | VNode)[] {
  const words = search.match(/[^\s"]+/g)?.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  if (!words) return [text];
  return text.split(new RegExp(`(${words.join('|')})`, 'i')).map((piece, n) => (n % 2 ? <mark>{piece}</mark> : piece));
}

export const markNames: Record<Mark, string> = {
  corrected: 'corrected',
  aligned: 'by alignment',
  replaced: 'replaced',
  retracted: 'retracted',
  'machine-translated': 'machine-translated',
};

export function StandingTags({ standing }: { standing: Standing }): VNode {
  return (
    <>
      {standing.verdict && <span class={`tag ${standing.verdict}`}>{standing.verdict}</span>}
      {marksOf(standing).map((mark) => (
        <span class={`tag ${mark}`}>{markNames[mark]}</span>
      ))}
    </>
  );
}

export function PairRows(props: { rows: PairList['rows']; search?: string; onOpen?(): void }): VNode {
  const { rows, search = '', onOpen } = props;
  return (
    <div class="rows">
      {rows.map(({ pair, ...standing }) => (
        <a
          class={isLeftOut(standing) ? 'row left-out' : 'row'}
          href={addressOf('pair', nameOfPair(pair))}
          onClick={onOpen}
        >
          {sides.map((side) => {
            const [mined, right] = [withMatches(pair[side].text, search), standing.correction?.[side]];
            return (
              <Text lang={pair[side].lang}>
                {right === undefined ? mined : [withMatches(right, search), <del>{mined}</del>]}
              </Text>
            );
          })}
          <div class="tags">
            <Score score={pair.score} />
            {pair.kind === 'fragment' && <span class="tag fragment">fragment</span>}
            <StandingTags standing={standing} />
          </div>
        </a>
      ))}
    </div>
  );
}
