import type { VNode } from 'preact';
import type { SiteList } from '../../api.js';
import { withQuery } from '../client.js';
import { count, counted } from '../format.js';
import { addressOf, replaceQuery, useAnswer } from '../hooks.js';
import { Alert, Card, Choice, Empty, Score, type ViewProps } from '../parts.js';
import { Suspects } from './suspects.js';

const SHOWN = 200;
const ORDERS = [
  ['', 'Most pairs'],
  ['worst', 'Lowest mean score'],
  ['best', 'Highest mean score'],
];

function SiteTable({ rows }: Pick<SiteList, 'rows'>): VNode {
  return (
    <table class="sites">
      <thead>
        <tr>
          <th>Site</th>
          <th class="number">Pairs</th>
          <th class="number">Mean score</th>
          <th class="number">Judged wrong</th>
          <th class="number wide-only">Machine-translated</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ host, pairs, meanScore, wrong, machineTranslated }) => (
          <tr key={host}>
            <td>
              <a href={addressOf('pairs', { site: host })}>{host}</a>
            </td>
            <td class="number">{count(pairs)}</td>
            <td class="number">
              <Score score={meanScore} />
            </td>
            <td class="number">{wrong > 0 && count(wrong)}</td>
            <td class="number wide-only">{machineTranslated > 0 && count(machineTranslated)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function SitesView({ overview, route }: ViewProps): VNode {
  const { search, order } = route.query;
  const { data, error } = useAnswer<SiteList>(withQuery('sites', { search, order, limit: SHOWN }), overview.revision);
  const { held, tally, waiting } = overview;
  const scope = held < tally.kept ? `of the ${counted(held, 'pair')} that the page holds` : 'of all pairs';
  return (
    <>
      <Suspects sites={data?.suspects ?? []} />
      <div class="filters">
        <label class="field grow">
          <span>Search</span>
          <input
            type="search"
            placeholder="Part of a host"
            value={search ?? ''}
            onInput={({ currentTarget }) => replaceQuery(route, { search: currentTarget.value })}
          />
        </label>
        <Choice route={route} name="order" label="Order" options={ORDERS} />
      </div>
      <Alert>{error?.status && error.message}</Alert>
      {data && (
        <Card title={counted(data.total, 'site')} note={data.total > SHOWN ? `the first ${SHOWN}, ${scope}` : scope}>
          {data.total > 0 ? (
            <>
              <SiteTable rows={data.rows} />
              <p class="note">
                A pair counts for the site of each side, but as machine-translated only for the site that copied. Leave
                a site out with <code>--exclude-host</code>.
              </p>
            </>
          ) : (
            <Empty>{waiting ?? (search ? 'No site fits.' : 'These pairs have no web addresses.')}</Empty>
          )}
        </Card>
      )}
    </>
  );
}
