import { messageOf } from '../../records/errors.js';
import { PrivateAddressError } from './private-addresses.js';
import type { Fault } from './source.js';
import { Wait } from './wait.js';

const LONGEST_RETRY_AFTER_MS = 86_400_000;

export type Header = (name: string) => string | undefined;

export class FetchError extends Error {
  constructor(
    message: string,
    /** Whether the same request may succeed later. */
    readonly mayPass: boolean,
    readonly details: { cause: string; status?: number; wait?: Wait; host?: string },
  ) {
    super(message);
  }
}

/** Anything but a failed request means that the answer could not be used. */
export function faultOf(error: unknown): Fault {
  return { cause: error instanceof FetchError ? error.details.cause : 'unreadable', message: messageOf(error) };
}

/** How long the server has asked to be left alone, if it has. */
export const waitOf = (error: unknown): Wait | undefined =>
  error instanceof FetchError ? error.details.wait : undefined;

/** Retry-After is seconds, or a date by the server's clock (RFC 9110, 10.2.3). */
export function retryAtMs(value: string | undefined, nowMs: number, serverNowMs = nowMs): number | undefined {
  const at = nowMs + (/^\d+$/.test(value ?? '') ? Number(value) * 1000 : Date.parse(value ?? '') - serverNowMs);
  return Number.isNaN(at) ? undefined : Math.min(at, nowMs + LONGEST_RETRY_AFTER_MS);
}

/** X-RateLimit-Reset is a date on Mastodon and a Unix time or seconds elsewhere. A date is by the server's clock. */
export function rateLimitResetMs(header: Header, nowMs: number): number | undefined {
  const value = header('x-ratelimit-reset')?.trim() ?? '';
  const seconds = /^\d+(\.\d+)?$/.test(value) ? Number(value) : undefined;
  const serverNowMs = Date.parse(header('date') ?? '') || nowMs;
  const resetMs = seconds === undefined ? Date.parse(value) : seconds * 1000 + (seconds < 1e9 ? serverNowMs : 0);
  return Number.isNaN(resetMs) ? undefined : nowMs + Math.min(resetMs - serverNowMs, LONGEST_RETRY_AFTER_MS);
}

/** The error for an answer that is neither the content nor a redirect. */
export function refusalOf(host: string, status: number, header: Header): FetchError {
  const asked =
    retryAtMs(header('retry-after'), Date.now(), Date.parse(header('date') ?? '') || undefined) ??
    (status === 429 ? rateLimitResetMs(header, Date.now()) : undefined);
  const details = {
    cause: `http-${status}`,
    status,
    host,
    wait: asked === undefined ? undefined : new Wait(asked - Date.now()),
  };
  return new FetchError(`the server answered ${status}`, status >= 500 || status === 429 || status === 408, details);
}

export function connectionCauseOf(error: unknown): string {
  if (error instanceof PrivateAddressError) return 'private-address';
  const { code = '' } = error as NodeJS.ErrnoException;
  return /ENOTFOUND|EAI_/.test(code) ? 'dns' : /CERT|TLS|SSL|SIGNATURE/.test(code) ? 'tls' : 'connection';
}
