import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Overview } from '../api.js';
import { AlignView } from './align/view.js';
import { setToken } from './client.js';
import { draftEvents, draftNames, draftOf, openDrafts, setDraft } from './drafts.js';
import { DropsView } from './drops/view.js';
import { counted } from './format.js';
import { useAnswer, useRoute, useScrollMemory, useTicks } from './hooks.js';
import { JudgeView } from './judge/view.js';
import { useLagHistory } from './overview/lag.js';
import { OverviewView } from './overview/view.js';
import { InspectView } from './pairs/inspect.js';
import { PairsView } from './pairs/view.js';
import { Alert, Card, type ViewProps } from './parts.js';
import { SourcesView } from './sites/sources.js';
import { SitesView } from './sites/view.js';

const POLL_MS = 1000;
const TABS = {
  overview: 'Overview',
  pairs: 'Pairs',
  drops: 'Drops',
  sites: 'Sites',
  sources: 'Sources',
  judge: 'Judge',
  align: 'Align',
};
const VIEWS = new Map<string, (props: ViewProps) => VNode>([
  ['pairs', PairsView],
  ['pair', InspectView],
  ['drops', DropsView],
  ['sites', SitesView],
  ['sources', SourcesView],
  ['judge', JudgeView],
  ['align', AlignView],
]);

function TokenForm(): VNode {
  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    setToken(String(new FormData(event.target as HTMLFormElement).get('token')));
    location.reload();
  };
  return (
    <Card title="This page needs its token" class="narrow">
      <form class="filters" onSubmit={onSubmit}>
        <label class="field grow">
          <span>The value of PARAMINE_TOKEN</span>
          <input name="token" type="password" required autofocus />
        </label>
        <button class="primary">Open</button>
      </form>
    </Card>
  );
}

function Status({ overview, isDown }: { overview: Overview; isDown: boolean }): VNode {
  const { mode, isReview, name, loading, tally } = overview;
  const state = isDown
    ? 'Offline'
    : loading
      ? `Reading ${loading}…`
      : isReview
        ? 'Log'
        : mode === 'live'
          ? 'Live'
          : 'File';
  return (
    <div class="status">
      <span class={`state ${isDown ? 'down' : mode}`}>{state}</span>
      <bdi title={name}>{name}</bdi>
      <span>{counted(tally.kept ?? 0, 'pair')}</span>
    </div>
  );
}

function UnsavedWork(): VNode {
  const [, redraw] = useState({});
  useLayoutEffect(() => draftEvents.addEventListener('change', () => redraw({})), []);
  const alerts = draftNames()
    .filter((name) => !openDrafts.has(name))
    .map((name) => {
      const { what, address } = draftOf(name)!;
      return (
        <Alert isMild key={name}>
          {what} is not saved. <a href={address}>Go back to it</a>{' '}
          <button onClick={() => setDraft(name, undefined)}>Discard</button>
        </Alert>
      );
    });
  return <>{alerts}</>;
}

export function App(): VNode {
  const route = useRoute();
  const { data: overview, error } = useAnswer<Overview>('overview', useTicks(POLL_MS));
  const lag = useLagHistory(overview);
  const isLocked = error?.status === 401;
  const View = VIEWS.get(route.view);
  const current = route.view === 'pair' ? 'pairs' : View ? route.view : 'overview';
  const tabs = Object.entries(TABS).filter(([view]) => view !== 'sources' || overview?.mode === 'live');
  const isLabelling = ['pair', 'judge', 'align'].includes(route.view);
  useScrollMemory(route.view);
  return (
    <>
      <header class="top">
        <a class="brand" href="#overview">
          <img src="icon.svg" alt="" width={24} height={24} /> Paramine
        </a>
        <nav>
          {tabs.map(([view, name]) => (
            <a href={`#${view}`} aria-current={view === current ? 'page' : undefined}>
              {name}
            </a>
          ))}
        </nav>
        {overview && <Status overview={overview} isDown={Boolean(error)} />}
      </header>
      <main>
        {isLocked ? <TokenForm /> : <Alert>{error?.message}</Alert>}
        {(!View || overview?.mode === 'live') && overview?.warnings.map((warning) => <Alert isMild>{warning}</Alert>)}
        <Alert isMild>{isLabelling && overview?.labelsAdvice}</Alert>
        <UnsavedWork />
        {overview &&
          !isLocked &&
          (View ? <View overview={overview} route={route} /> : <OverviewView overview={overview} lag={lag} />)}
      </main>
    </>
  );
}
