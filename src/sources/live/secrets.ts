import type { InputDocument } from '../../records/document.js';
import { HIDDEN, isParameter, secretsIn, withoutSecrets } from '../../text/addresses.js';
import { digestOf } from './seen-entries.js';

/** A shorter token could be a word. */
const SHORTEST_TOKEN = 8;
const MARK = /\{secret [\w-]{16}\}/g;
const markOf = (secret: string): string => `{secret ${digestOf(secret)}}`;

/** A copy of plain data, with each string changed. */
function mapStrings<T>(value: T, change: (text: string, key: string) => string): T {
  const json = JSON.stringify(value, (key, inner: unknown) => (typeof inner === 'string' ? change(inner, key) : inner));
  return json === undefined ? value : JSON.parse(json);
}

/** `www.news.example` and `feeds.news.example` are one site, and two ports are two. */
function isOneSite(a: string, b: string): boolean {
  const [shorter, longer] = [a, b].map((host) => host.replace(/^www\./, '')).sort((x, y) => x.length - y.length);
  return longer === shorter || longer.endsWith(`.${shorter}`);
}

/**
 * One source's secrets. In memory its addresses stay whole, since its state is keyed by their digests and its links may
 * need them. They are taken out of all that leaves: documents, state, messages, and requests to other sites.
 */
export class Secrets {
  /** The hosts that each secret is for. */
  readonly #hosts = new Map<string, Set<string>>();
  readonly #byMark = new Map<string, string>();
  #pattern: RegExp | undefined;

  /** Learns those in some addresses, and a token that goes with them. */
  add(addresses: string[], token = ''): this {
    for (const address of addresses.filter((url) => URL.canParse(url))) {
      for (const secret of [...secretsIn(address), ...(token.length >= SHORTEST_TOKEN ? [token] : [])]) {
        this.#hosts.set(secret, (this.#hosts.get(secret) ?? new Set()).add(new URL(address).host));
        this.#byMark.set(markOf(secret), secret);
      }
    }
    const patterns = [...this.#hosts.keys()]
      .sort((a, b) => b.length - a.length)
      .map((secret) => {
        const literal = secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
        if (secret.endsWith('@')) return `(?<=//)${literal}`;
        return isParameter(secret) ? `(?<![\\w-])${literal}(?![\\w%-])` : literal;
      });
    if (patterns.length > 0) this.#pattern = new RegExp(patterns.join('|'), 'g');
    return this;
  }

  hide(message: string): string {
    return this.#replace(message, () => HIDDEN);
  }

  /** The address without the secrets of other sites, which a link or a redirect may carry along. */
  fitToSend(url: URL): URL {
    const foreign = this.#foundIn(url.href).filter(
      (secret) => ![...this.#hosts.get(secret)!].some((host) => isOneSite(host, url.host)),
    );
    return foreign.length > 0 ? new URL(withoutSecrets(url.href, foreign)) : url;
  }

  areIn(value: unknown): boolean {
    return this.#pattern !== undefined && JSON.stringify(this.conceal(value)) !== JSON.stringify(value);
  }

  /** A stored value as it was; undefined if it has the mark of a secret that is not known. */
  reveal<T>(value: T): T | undefined {
    const marks = JSON.stringify(value).match(MARK);
    if (!marks) return value;
    if (!marks.every((mark) => this.#byMark.has(mark))) return undefined;
    return mapStrings(value, (text) => text.replace(MARK, (mark) => this.#byMark.get(mark)!));
  }

  /** A value as it is stored: with a mark in the place of each secret. */
  conceal<T>(value: T): T {
    return this.#pattern ? mapStrings(value, (text) => this.#replace(text, markOf)) : value;
  }

  clean(document: InputDocument): InputDocument {
    if (!this.#pattern) return document;
    const address = (text: string): string => withoutSecrets(text, this.#foundIn(text));
    return mapStrings(document, (text, key) =>
      /^(id|url|link|target|alternates|urls)$/.test(key)
        ? this.hide(text.replace(/\S+/g, address))
        : // As long as before, since marks count characters.
          this.#replace(text, (secret) => '*'.repeat(secret.length)),
    );
  }

  #foundIn(text: string): string[] {
    return (this.#pattern && text.match(this.#pattern)) ?? [];
  }

  #replace(text: string, by: (secret: string) => string): string {
    return this.#pattern ? text.replace(this.#pattern, by) : text;
  }
}
