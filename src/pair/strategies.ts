import type { DocumentKind } from '../records/document.js';
import { ArticlePairing } from './pages/article-pairing.js';
import { PagePairing } from './pages/page-pairing.js';
import { PostPairing } from './posts/post-pairing.js';
import type { Strategy, StrategyContext } from './strategy.js';

/** How each kind of document finds partners when no `link` names them. Kinds pair with each other only by address. */
export const strategies: Record<DocumentKind, (context: StrategyContext) => Strategy> = {
  article: (context) => new ArticlePairing(context),
  post: (context) => new PostPairing(context),
  page: (context) => new PagePairing(context),
};
