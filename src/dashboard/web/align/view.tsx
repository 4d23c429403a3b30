import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { AlignmentTask, ShownPair } from '../../api.js';
import { withQuery } from '../client.js';
import { addressOf, replaceQuery, useAnswer } from '../hooks.js';
import { nameOfPair } from '../pairs/rows.js';
import { Alert, Card, Empty, type ViewProps } from '../parts.js';
import { Board } from './board.js';

/** Aligns the documents of the pair that the address names, or else of a random one. */
function Align({ overview, route }: ViewProps): VNode {
  const { id, doc } = route.query;
  const [isSettled, setSettled] = useState(false);
  const revision = `${overview.loading} ${isSettled || overview.revision}`;
  const { data, error } = useAnswer<{ task?: AlignmentTask; remedy?: string }>(
    id && withQuery('alignment', { id, doc }),
    revision,
  );
  const random = useAnswer<{ pair?: ShownPair }>(withQuery('unaligned', { id, doc }), revision).data;
  const next = random?.pair && nameOfPair(random.pair);
  if (data && !isSettled) setSettled(true);
  useEffect(() => void (!id && next && replaceQuery(route, next)), [next?.id]);
  const onNext = next && (() => void (location.hash = addressOf('align', next)));
  if (id && data?.task) return <Board name={{ id, doc }} task={data.task} onNext={onNext} />;
  if (error) return <Alert>{error.message}</Alert>;
  if (id ? !data : !random || next) return <></>;
  return (
    <Card title="Align two documents">
      <Empty>
        {data
          ? `Aligning needs both documents. ${data.remedy}`
          : (overview.waiting ?? 'Every document pair has been aligned.')}
      </Empty>
      {onNext && <button onClick={onNext}>Try other documents</button>}
    </Card>
  );
}

export function AlignView(props: ViewProps): VNode {
  return <Align key={`${props.route.query.id} ${props.route.query.doc}`} {...props} />;
}
