import type { LinkedRegion } from '../classifier/links.js';
import type { SpanPair } from '../fragments/fragment.js';
import { oneSideAdds } from './additions.js';
import { contradictionIn } from './contradiction.js';
import { emptinessOf, isCutShort } from './substance.js';

interface Stretches {
  linked: LinkedRegion;
  spans: SpanPair;
}

/** The rule by which two texts say different things, whatever their score. */
export function disagreementOf({ linked, spans }: Stretches): string | undefined {
  const contradiction = contradictionIn(linked, spans);
  if (contradiction) return `other-${contradiction}`;
  return oneSideAdds(linked, spans) ? 'addition' : undefined;
}

/** That, or the rule by which a mined pair is no use. A label or an ellipsis is no fault in a corpus that someone offers. */
export function faultOf(pair: Stretches): string | undefined {
  const { linked, spans } = pair;
  return isCutShort(linked, spans) ? 'cut-short' : (disagreementOf(pair) ?? emptinessOf(linked, spans));
}
