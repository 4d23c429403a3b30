import { faultOf, FetchError } from './fetch-error.js';
import { tokenOf, type MastodonSettings } from './settings.js';
import type { Fault } from './source.js';

const WHY_REFUSED: Record<number, string> = {
  401: 'it is wrong, revoked or for another server',
  403: 'it lacks the read scope, or its account is disabled',
  422: "it is an application's, not a user's",
};

/** What a Mastodon server's refusal means, with the remedy. */
export function mastodonFault(error: unknown, source: MastodonSettings): Fault {
  const [{ cause, message: said }, token] = [faultOf(error), tokenOf(source)];
  const message = token ? said.replaceAll(token, '***') : said;
  const status = (error instanceof FetchError && error.details.status) || 0;
  if (status >= 300 && status < 400) return { cause, message: `${message}; name its stream's host in streamingServer` };
  if (status === 429) return { cause: 'rate-limit', message: `${message}: its rate limit is spent` };
  if (!WHY_REFUSED[status]) return { cause, message };
  if (!token) return { cause: 'no-token', message: `${message}; it needs an access token, named by tokenVariable` };
  // On the stream every refusal is a 401, and the server's own words say which.
  const why = cause === 'stream-error' ? '' : `: ${WHY_REFUSED[status]}`;
  return { cause: 'token-refused', message: `${message}; the token in ${source.tokenVariable} was refused${why}` };
}
