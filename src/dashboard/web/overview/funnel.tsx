import type { VNode } from 'preact';
import type { Overview } from '../../api.js';
import { meaningOf, nameOf, unitOf } from '../drops/reasons.js';
import { count } from '../format.js';
import { addressOf } from '../hooks.js';
import { Card } from '../parts.js';

const LEVELS = Object.entries({
  documents: 'Documents',
  'document-pairs': 'Document pairs',
  candidates: 'Candidates',
  sentences: 'Sentences',
  fragments: 'Fragments',
  kept: 'Kept',
});

/** The count under which a reason stands. */
function levelOf(reason: string): string {
  const unit = unitOf(reason);
  if (unit.startsWith('Document')) return unit === 'Documents' ? 'documents' : 'document-pairs';
  return reason.startsWith('extract.') ? 'candidates' : 'kept';
}

export function Funnel({ overview: { mode, tally } }: { overview: Overview }): VNode {
  const levels = LEVELS.filter(([name]) => mode === 'live' || name in tally || name === 'kept');
  // Candidates outnumber the rest by far, so the bars are logarithmic.
  const widthOf = (name: string): number => Math.log1p(tally[name] ?? 0);
  const widest = Math.max(1, ...levels.map(([name]) => widthOf(name)));
  const drops = Object.entries(tally)
    .filter(([name, amount]) => amount > 0 && name.startsWith('dropped.'))
    .sort(([, a], [, b]) => b - a)
    .map(([name, amount]) => ({ reason: name.slice('dropped.'.length), amount }));
  return (
    <Card
      title="Funnel"
      note={
        <>
          log scale
          {mode === 'live' && (
            <>
              {' '}
              · <a href="#drops">See the drops</a>
            </>
          )}
        </>
      }
      class="third"
    >
      <ol class="funnel">
        {levels.map(([name, label]) => (
          <li class={name}>
            <div class="level">
              <span>{label}</span> <b>{count(tally[name] ?? 0)}</b>
            </div>
            <div class="track">
              <i style={{ width: `${(100 * widthOf(name)) / widest}%` }} />
            </div>
            {drops
              .filter(({ reason }) => levelOf(reason) === name)
              .map(({ reason, amount }) => (
                <a class="level drop" href={addressOf('drops', { reason })} title={meaningOf(reason)}>
                  <span>dropped by {nameOf(reason)}</span> <span>{count(amount)}</span>
                </a>
              ))}
          </li>
        ))}
      </ol>
      {mode === 'file' && (
        <p class="note">
          A file holds only what was kept. What was dropped, and why, is in the funnel that ends <code>mine</code>.
        </p>
      )}
    </Card>
  );
}
