export type Query = Record<string, string | number | undefined>;

export class RequestError extends Error {
  constructor(
    message: string,
    readonly status?: number,
    /** What stands on the server, if that is why a label was refused. */
    readonly current?: object,
  ) {
    super(message);
  }
}

const TOKEN_KEY = 'paramine.token';

export function setToken(token: string): void {
  sessionStorage.setItem(TOKEN_KEY, token.replace(/[^!-~]/g, ''));
}

/** `#token=…` never leaves the browser, and is taken out of the address before it can be copied with it. */
export function takeTokenFromAddress(): void {
  const [, token] = /^#token=(.+)/.exec(location.hash) ?? [];
  if (!token) return;
  setToken(token);
  history.replaceState(null, '', location.pathname);
}

export function withQuery(path: string, query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  return given.length > 0
    ? `${path}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`
    : path;
}

/** A GET, or with a body a POST. Throws a `RequestError` whose message can be shown. */
export async function request<T>(path: string, body?: object): Promise<T> {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const response = await fetch(`api/${path}`, {
    method: body ? 'POST' : 'GET',
    headers: {
      ...(token && { authorization: `Bearer ${token}` }),
      ...(body && { 'content-type': 'application/json' }),
    },
    body: body && JSON.stringify(body),
  }).catch(() => {
    throw new RequestError('Paramine does not answer. Is it still running?');
  });
  const answer = await response.json().catch(() => undefined);
  if (response.ok && answer) return answer as T;
  throw new RequestError(
    answer?.message ?? `The server answered ${response.status}.`,
    response.status,
    answer?.current,
  );
}

let lastSave: Promise<unknown> = Promise.resolve();

/** One after another, since the later of two labels is the one that stands. */
export function save<T>(path: string, body: object): Promise<T> {
  return (lastSave = lastSave.catch(() => {}).then(() => request<T>(path, body))) as Promise<T>;
}
