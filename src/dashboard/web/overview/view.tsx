import type { VNode } from 'preact';
import { rejectedShown, type Overview, type PairList, type Sample } from '../../api.js';
import { withQuery } from '../client.js';
import { count, moment } from '../format.js';
import { useAnswer } from '../hooks.js';
import { PrecisionCard } from '../judge/estimate.js';
import { PairRows } from '../pairs/rows.js';
import { Card, Empty, Text } from '../parts.js';
import { Funnel } from './funnel.js';
import { Lag, type LagReading } from './lag.js';
import { Scores, Yield } from './plots.js';

/** Fewer verdicts than this give an interval too wide to be worth the room. */
const FEWEST_VERDICTS = 20;

function Precision({ overview }: { overview: Overview }): VNode | null {
  const { data } = useAnswer<Sample>(overview.loading ? undefined : 'sample?limit=0', overview.revision);
  return data && data.estimate.judged >= FEWEST_VERDICTS ? <PrecisionCard estimate={data.estimate} class="" /> : null;
}

function Latest({ overview }: { overview: Overview }): VNode {
  const isLive = overview.mode === 'live';
  const path = withQuery('pairs', { order: isLive ? 'latest' : 'first', limit: 6 });
  const { data } = useAnswer<PairList>(path, overview.revision);
  return (
    <Card title={isLive ? 'Latest pairs' : 'First pairs'} note={<a href="#pairs">All pairs</a>} class="two-thirds">
      {overview.waiting ? <Empty>{overview.waiting}</Empty> : <PairRows rows={data?.rows ?? []} />}
    </Card>
  );
}

function Models({ overview: { models, plots } }: { overview: Overview }): VNode {
  const mined = plots.yields.model;
  const retired = mined.filter(({ name }) => !models.some(({ id }) => id === name)).slice(0, 5);
  const rows = [
    ...models.map(({ id, languages }) => ({ id, use: `in use for ${languages}` })),
    ...retired.map(({ name }) => ({ id: name, use: models.length > 0 ? 'earlier' : '' })),
  ];
  return (
    <Card title="Models" note="pairs mined" class="third">
      <ul class="facts">
        {rows.map(({ id, use }) => (
          <li>
            <span>
              <code>{id}</code> <span class="note">{use}</span>
            </span>
            <b>{count(mined.find(({ name }) => name === id)?.total ?? 0)}</b>
          </li>
        ))}
      </ul>
    </Card>
  );
}

function LanguagePairs({ overview: { models } }: { overview: Overview }): VNode {
  return (
    <Card title="Language pairs" note="pairs kept" class="third">
      <ul class="facts">
        {models.map(({ languages, documentPairs = 0, kept = 0 }) => (
          <li>
            <span>
              {languages} <span class="note">document pairs: {count(documentPairs)}</span>
            </span>
            <b>{count(kept)}</b>
          </li>
        ))}
      </ul>
    </Card>
  );
}

function DeadLetters({ overview: { mode, rejected } }: { overview: Overview }): VNode {
  const isLive = mode === 'live';
  const note = rejected.length >= rejectedShown && `the ${isLive ? 'latest' : 'first'} ${count(rejected.length)}`;
  return (
    <Card title={isLive ? 'Dead letters' : 'Unreadable lines'} note={note} class={isLive ? 'third' : 'two-thirds'}>
      {rejected.length === 0 && <Empty>None. Every record could be read.</Empty>}
      <ul class="letters">
        {rejected.map(({ stage, origin, reason, at, excerpt }) => (
          <li>
            <Text>{reason}</Text>
            <div class="note">
              {stage} · <bdi>{origin}</bdi> {at && `· ${moment(at)} UTC`}
            </div>
            {excerpt && <code>{excerpt}</code>}
          </li>
        ))}
      </ul>
    </Card>
  );
}

export function OverviewView({ overview, lag }: { overview: Overview; lag: LagReading[] }): VNode {
  return (
    <div class="grid">
      <Precision overview={overview} />
      <Funnel overview={overview} />
      <Latest overview={overview} />
      <Yield overview={overview} />
      <Scores overview={overview} />
      {overview.mode === 'live' && <Lag overview={overview} history={lag} />}
      {overview.models.length > 1 && <LanguagePairs overview={overview} />}
      <Models overview={overview} />
      <DeadLetters overview={overview} />
    </div>
  );
}
