import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { marks, type PairList, type SiteList } from '../../api.js';
import { withQuery } from '../client.js';
import { count, counted } from '../format.js';
import { replaceQuery, useAnswer, useKeys } from '../hooks.js';
import { Alert, Card, Choice, Empty, FacetChoices, type ViewProps } from '../parts.js';
import { markNames, PairRows } from './rows.js';

const PAGE = 50;
const VERDICTS = [
  ['', 'All'],
  ['none', 'Not judged'],
  ['parallel', 'Parallel'],
  ['partial', 'Partial'],
  ['wrong', 'Wrong'],
];
const MARKS = [['', 'All'], ...marks.map((mark) => [mark, markNames[mark]])];
const SITES_OFFERED = 20;

export function PairsView({ overview, route }: ViewProps): VNode {
  const { query } = route;
  const isLive = overview.mode === 'live';
  const offset = Number(query.offset) || 0;
  const [minScore, maxScore] = [query.minScore, query.maxScore].map((typed) =>
    typed?.replace(',', '.').replace(/^\.$/, '').trim(),
  );
  const path = withQuery('pairs', { order: isLive ? 'latest' : 'first', ...query, minScore, maxScore, limit: PAGE });
  const { data, error } = useAnswer<PairList>(path, overview.revision);
  const [isChoosingSite, setChoosingSite] = useState(false);
  const sitesPath = withQuery('sites', { search: query.site, limit: SITES_OFFERED });
  const sites = useAnswer<SiteList>(isChoosingSite ? sitesPath : undefined).data?.rows ?? [];
  const searchBox = useRef<HTMLInputElement>(null);
  useKeys({ '/': () => searchBox.current?.focus() });
  const change = (name: string) => (event: Event) =>
    replaceQuery(route, { [name]: (event.target as HTMLInputElement).value, offset: undefined });
  const scoreField = (name: string, label: string, placeholder: string): VNode => (
    <label class="field">
      <span>{label}</span>
      <input
        class="score-box"
        name={name}
        inputMode="decimal"
        autocomplete="off"
        placeholder={placeholder}
        value={query[name] ?? ''}
        onInput={change(name)}
      />
    </label>
  );
  const orders = [
    ['', isLive ? 'Latest first' : 'As in the file'],
    ['best', 'Highest score'],
    ['worst', 'Lowest score'],
  ];
  const total = data?.total ?? 0;
  // New pairs would push the rows on while one is open, or between two pages.
  const until = isLive ? data?.until : undefined;
  const turn = (to: number) => () => (
    replaceQuery(route, { offset: Math.max(0, to) || undefined, until }),
    scrollTo(0, 0)
  );
  const newer = data && data.newer > 0 && (
    <button onClick={() => replaceQuery(route, { until: undefined, offset: undefined })}>
      Show {counted(data.newer, 'newer pair')}
    </button>
  );
  const pager = total > PAGE && (
    <div class="pager">
      {count(offset + 1)}–{count(Math.min(total, offset + PAGE))}
      <button disabled={offset === 0} onClick={turn(offset - PAGE)}>
        Previous
      </button>
      <button disabled={offset + PAGE >= total} onClick={turn(offset + PAGE)}>
        Next
      </button>
    </div>
  );
  return (
    <>
      <div class="filters">
        <label class="field grow">
          <span>Search</span>
          <input
            ref={searchBox}
            type="search"
            dir="auto"
            maxLength={300}
            placeholder='Words or "a phrase", in either language'
            value={query.search ?? ''}
            onInput={change('search')}
          />
        </label>
        <label class="field">
          <span>Site</span>
          <input
            name="site"
            list="sites"
            autocomplete="off"
            placeholder="All"
            value={query.site ?? ''}
            onFocus={() => setChoosingSite(true)}
            onInput={change('site')}
          />
        </label>
        <datalist id="sites">
          {sites.map(({ host }) => (
            <option value={host} />
          ))}
        </datalist>
        <FacetChoices overview={overview} route={route} />
        {scoreField('minScore', 'Score from', '0')}
        {scoreField('maxScore', 'to', '1')}
        <Choice route={route} name="verdict" label="Verdict" options={VERDICTS} />
        <Choice route={route} name="mark" label="Marked" options={MARKS} />
        <Choice route={route} name="order" label="Order" options={orders} />
      </div>
      <Alert>{error?.status && error.message.replace(/"(min|max)Score"/, 'A score')}</Alert>
      {data && !error && (
        <Card
          title={counted(total, 'pair')}
          note={
            <div class="pager">
              {newer}
              {pager}
            </div>
          }
        >
          {total > 0 ? (
            <PairRows rows={data.rows} search={query.search} onOpen={() => replaceQuery(route, { until })} />
          ) : (
            <Empty>{overview.waiting ?? 'No pair fits. Try fewer words or filters.'}</Empty>
          )}
          {pager}
        </Card>
      )}
    </>
  );
}
