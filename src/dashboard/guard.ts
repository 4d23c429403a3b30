import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

export interface Access {
  /** The address that the server listens on. */
  host: string;
  token?: string;
}

export interface Refusal {
  status: 401 | 403 | 415;
  message: string;
}

export const needsToken = 'Serving the page on another address than loopback needs a token. Set PARAMINE_TOKEN.';

/** Takes a host with or without its port. Names are not looked up: a name that another can point here is the danger. */
export function isLoopback(host: string): boolean {
  return host === '::1' || /^(localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/i.test(host);
}

/**
 * For every route of the page. With no token, the Host header is all that tells our page from that of a site whose
 * name has been pointed at 127.0.0.1 (DNS rebinding). With one, such a page lacks the token, so any name will do.
 */
export function refuseHost({ host, token }: Access, headers: IncomingHttpHeaders): Refusal | undefined {
  if (token) return undefined;
  if (!isLoopback(host)) return { status: 403, message: needsToken };
  if (isLoopback(headers.host ?? '')) return undefined;
  return { status: 403, message: 'Open the page as localhost or 127.0.0.1. Any other name needs PARAMINE_TOKEN.' };
}

const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();

/** The token travels in a header and never in a cookie, so a browser never sends it on another site's behalf. */
export function refuseToken({ token }: Access, headers: IncomingHttpHeaders): Refusal | undefined {
  const given = /^Bearer +(.*)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
  if (!token || timingSafeEqual(digestOf(given), digestOf(token))) return undefined;
  return { status: 401, message: 'Give the token that was set in PARAMINE_TOKEN.' };
}

/**
 * Browsers say where a request comes from. For one that does not, JSON is the second lock: another site can send that
 * only after a preflight, which is never granted. Another port of this machine counts as another site.
 */
export function refuseOtherSite(method: string, headers: IncomingHttpHeaders): Refusal | undefined {
  const { origin, host, 'sec-fetch-site': site, 'content-type': type = '' } = headers;
  const isOurs = site
    ? site === 'same-origin' || site === 'none'
    : origin === undefined || origin === `http://${host}` || origin === `https://${host}`;
  if (!isOurs) return { status: 403, message: 'Requests from other sites are refused.' };
  if (method !== 'POST' || /^application\/json\s*(;|$)/i.test(type)) return undefined;
  return { status: 415, message: 'Send application/json.' };
}

/** Nothing inline runs, nothing loads from elsewhere, no string can become markup, and no site can frame the page. */
export const securityHeaders = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; " +
    "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-store',
};
