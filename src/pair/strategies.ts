import type { DocumentKind } from '../records/document.js';
import { ContentPairing } from './by-content.js';
import { PagePairing } from './pages/page-pairing.js';
import { PostPairing } from './posts/post-pairing.js';
import type { Strategy, StrategyContext } from './strategy.js';

/** How each kind of document finds partners when no `link` names them. Kinds do not pair with each other. */
export const strategies: Record<DocumentKind, (context: StrategyContext) => Strategy> = {
  article: (context) => new ContentPairing(context),
  post: (context) => new PostPairing(context),
  page: (context) => new PagePairing(context),
};
