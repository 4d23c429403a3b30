import type { VNode } from 'preact';
import { sides, type DropList, type ShownDrop } from '../../api.js';
import { withQuery } from '../client.js';
import { count, moment, webUrl } from '../format.js';
import { addressOf, useAnswer, useTicks } from '../hooks.js';
import { Alert, Card, Empty, Score, Text, type ViewProps } from '../parts.js';
import { meaningOf, nameOf, unitOf, units } from './reasons.js';

const POLL_MS = 2000;

function DropRow({ drop: { reason, pair, atMs } }: { drop: ShownDrop }): VNode {
  return (
    <div class="row dropped">
      {sides.map((side) => (
        <div>
          <Text lang={pair[side].lang}>{pair[side].text}</Text>
          <bdi class="note">{webUrl(pair[side].url)?.hostname ?? pair[side].doc}</bdi>
        </div>
      ))}
      <div class="tags">
        <span class="tag reason" title={meaningOf(reason)}>
          {nameOf(reason)}
        </span>
        {pair.kind === 'fragment' && <span class="tag fragment">fragment</span>}
        {unitOf(reason) === 'Document pairs' ? (
          <span class="note">titles or first sentences ·</span>
        ) : (
          <Score score={pair.score} />
        )}
        <span class="note">{moment(atMs)}</span>
      </div>
    </div>
  );
}

export function DropsView({ overview, route: { query } }: ViewProps): VNode {
  const { reason: chosen } = query;
  const { data, error } = useAnswer<DropList>(withQuery('drops', { reason: chosen }), useTicks(POLL_MS));
  if (!data) return <Alert>{error?.status && error.message}</Alert>;
  if (data.reasons.length === 0) {
    const none = 'A file holds only what was kept. To see what a pipeline dropped, open its state folder.';
    return (
      <Card title="Drops">
        <Empty>{overview.mode === 'file' ? `${none}\nparamine review STATE` : 'Nothing has been dropped yet.'}</Empty>
      </Card>
    );
  }
  const groups = units
    .map((unit) => ({ unit, reasons: data.reasons.filter(({ reason }) => unitOf(reason) === unit) }))
    .filter(({ reasons }) => reasons.length > 0);
  const isFile = overview.mode === 'file';
  const hasExamples = !isFile && (!chosen || unitOf(chosen).endsWith('pairs'));
  const link = (name: string, reason?: string, total?: number): VNode => (
    <li>
      <a
        href={addressOf('drops', { reason })}
        title={reason && meaningOf(reason)}
        aria-current={reason === chosen ? 'true' : undefined}
      >
        <span>{name}</span> <b>{total !== undefined && count(total)}</b>
      </a>
    </li>
  );
  return (
    <div class="grid">
      <Card title="Reasons" note={isFile ? 'of this export' : 'since the log began'} class="third top-aligned">
        <ul class="reasons">
          {link('All reasons')}
          {groups.map(({ unit, reasons }) => (
            <>
              <li class="unit caption">
                <span>{unit}</span> <b>{count(reasons.reduce((sum, { total }) => sum + total, 0))}</b>
              </li>
              {reasons.map(({ reason, total }) => link(nameOf(reason), reason, total))}
            </>
          ))}
        </ul>
      </Card>
      <Card
        title={chosen ? `Latest drops, ${nameOf(chosen)}` : 'Latest drops'}
        note={!chosen && 'a few of each reason'}
        class="two-thirds top-aligned"
      >
        {chosen && <p class="meaning">{meaningOf(chosen)}</p>}
        {data.rows.length === 0 && (
          <Empty>
            {hasExamples ? 'The log holds no recent example.' : 'These are counted, and their text is not kept.'}
          </Empty>
        )}
        <div class="rows">
          {data.rows.map((drop) => (
            <DropRow drop={drop} />
          ))}
        </div>
      </Card>
    </div>
  );
}
