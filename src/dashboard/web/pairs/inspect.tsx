import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { isLeftOut, sides, type Inspection, type Place, type Side } from '../../api.js';
import { withQuery } from '../client.js';
import { counted } from '../format.js';
import { addressOf, replaceQuery, useAnswer, useKeys, type Route } from '../hooks.js';
import { Alert, Card, Score, Text, type ViewProps } from '../parts.js';
import { DocumentPane } from './document.js';
import { nameOfPair } from './rows.js';
import { PairVerdict } from './verdict.js';
import { LinkedSides, Words, type Pointed } from './words.js';

/** With more pairs than this, a pair is cut into words only while it is pointed at. */
const MOST_PAIRS_IN_WORDS = 150;

/** The pairs to mark in one field, in reading order. Of two that overlap, the chosen or else the earlier is marked. */
function marksIn({ mined }: Inspection, side: Side, field: Place['field'], chosen: number): (Place & { n: number })[] {
  const all = mined.flatMap(({ places }, n) => (places[side]?.field === field ? [{ ...places[side], n }] : []));
  const first = all.find(({ n }) => n === chosen);
  const clear = all.filter((mark) => !first || mark === first || mark.end <= first.start || mark.start >= first.end);
  let reached = 0;
  return clear.sort((a, b) => a.start - b.start).filter(({ start, end }) => start >= reached && (reached = end));
}

interface Props {
  inspection: Inspection;
  /** The place in `inspection.mined` of the pair that the address names. */
  chosen: number;
  route: Route;
  onChange(): void;
}

function Inspector({ inspection, chosen, route, onChange }: Props): VNode {
  const { documents, mined, remedy } = inspection;
  const setChosen = (n: number): void => replaceQuery(route, nameOfPair(mined[n].pair));
  const [hovered, setHovered] = useState<number>();
  const [pointed, setPointed] = useState<Pointed>();
  const { pair, standing } = mined[chosen];
  const positionOf = (n: number): number => {
    const place = mined[n].places.source;
    return place?.field === 'text' ? place.start : -1;
  };
  const order = [...mined.keys()].sort((a, b) => positionOf(a) - positionOf(b));
  const step = (by: number) => () => setChosen(order[order.indexOf(chosen) + by] ?? chosen);
  useKeys({ j: step(1), k: step(-1) });

  const marked = (side: Side, field: Place['field']): (string | VNode)[] => {
    const text = documents[side][field] ?? '';
    const marks = marksIn(inspection, side, field, chosen);
    const pieces = marks.flatMap(({ start, end, n }, place) => {
      const shown = text.slice(start, end);
      const inWords = n === hovered || mined.length <= MOST_PAIRS_IN_WORDS;
      const classes = [
        mined[n].pair.kind,
        n === chosen && 'current',
        n === hovered && 'hovered',
        isLeftOut(mined[n].standing) && 'left-out',
      ];
      return [
        text.slice(marks[place - 1]?.end ?? 0, start),
        <mark
          key={n}
          class={classes.filter(Boolean).join(' ')}
          onClick={() => setChosen(n)}
          onMouseEnter={() => setHovered(n)}
          onMouseLeave={() => setHovered(undefined)}
        >
          {inWords ? (
            <Words linked={mined[n]} side={side} pointed={n === hovered ? pointed : undefined} onPoint={setPointed} />
          ) : (
            shown
          )}
        </mark>,
      ];
    });
    return [...pieces, text.slice(marks.at(-1)?.end ?? 0)];
  };
  const total = (kind: string): string => counted(mined.filter((one) => one.pair.kind === kind).length, kind);
  const leftOut = mined.filter((one) => isLeftOut(one.standing)).length;
  const facts = (
    <div class="tags">
      {[pair.origin, pair.method, pair.model && `model ${pair.model}`, ...(pair.flags ?? [])].map(
        (fact) => fact && <bdi class="tag">{fact}</bdi>,
      )}
      <Score score={pair.score} />
    </div>
  );
  return (
    <>
      <Card
        title={{ sentence: 'Sentence pair', fragment: 'Fragment pair', passage: 'Passage' }[pair.kind]}
        note={facts}
      >
        <LinkedSides key={chosen} linked={mined[chosen]} />
        <PairVerdict
          key={pair.id}
          pair={pair}
          standing={standing}
          isDrawn={pair.id === route.query.drawn}
          onChange={onChange}
        />
      </Card>
      <div class="toolbar">
        <div class="legend">
          <mark class="sentence">{total('sentence')}</mark>
          <mark class="fragment">{total('fragment')}</mark>
          {leftOut > 0 && <mark class="left-out">{leftOut} left out of exports</mark>}
          <span class="note">
            Point at a word to see its links. <kbd>J</kbd> <kbd>K</kbd> step through the pairs.
          </span>
        </div>
        {remedy ? (
          <span class="note">Only the mined text is shown. {remedy}</span>
        ) : (
          <a class="button" href={addressOf('align', nameOfPair(pair))}>
            Align these documents
          </a>
        )}
      </div>
      <div class="columns">
        {sides.map((side) => (
          <DocumentPane document={documents[side]} focus={chosen}>
            {documents[side].title && (
              <Text lang={documents[side].lang} class="title">
                {marked(side, 'title')}
              </Text>
            )}
            <Text lang={documents[side].lang} class="prose">
              {marked(side, 'text')}
            </Text>
          </DocumentPane>
        ))}
      </div>
    </>
  );
}

export function InspectView({ overview, route }: ViewProps): VNode {
  const { id, doc } = route.query;
  const placeIn = (inspection?: Inspection): number =>
    inspection?.mined.findIndex(({ pair }) => pair.id === id && (!doc || pair.source.doc === doc)) ?? -1;
  // A step to another pair of the same documents asks nothing.
  const held = useRef<{ path?: string; data?: Inspection }>({}).current;
  if (placeIn(held.data) < 0) held.path = withQuery('pair', { id, doc });
  const [changes, setChanges] = useState(0);
  // Asks again while the pair, or its documents, may still be on their way.
  const { data, error } = useAnswer<Inspection>(
    held.path,
    `${changes} ${overview.loading} ${Boolean(held.data) || overview.revision}`,
  );
  held.data = data;
  const chosen = placeIn(data);
  if (!data || chosen < 0) return <Alert>{error?.message}</Alert>;
  return (
    <Inspector inspection={data} chosen={chosen} route={route} onChange={() => setChanges((before) => before + 1)} />
  );
}
