import { start, until } from './cli.js';

/** Starts `review` on a free port. The handle has its `url`, and `get`, which gives a route's JSON. */
export async function startReview(args, options) {
  const handle = start(['review', ...args, '--port', '0'], options);
  const port = await until('review to listen', () => {
    if (handle.status !== undefined) throw new Error(`review ended with ${handle.status}:\n${handle.stderr}`);
    return /Open http:\S+:(\d+)/.exec(handle.stderr)?.[1];
  });
  const url = `http://127.0.0.1:${port}`;
  const token = options?.env?.PARAMINE_TOKEN;
  const headers = token ? { authorization: `Bearer ${token}` } : {};
  const get = async (path) => (await fetch(`${url}/api/${path}`, { headers })).json();
  const loaded = () => until('review to read its files', async () => !(await get('overview')).loading);
  return Object.assign(handle, { url, get, loaded });
}

/** A mined pair of two texts, at their places in two documents. */
export function pairIn(source, target, [sourceText, targetText], fields = {}) {
  const sideOf = ({ id, lang, text, url }, part) => {
    const start = text.indexOf(part);
    return { doc: id, lang, text: part, start, end: start + part.length, url };
  };
  return {
    kind: 'sentence',
    score: 0.9,
    source: sideOf(source, sourceText),
    target: sideOf(target, targetText),
    ...fields,
  };
}
