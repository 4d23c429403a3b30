/** Parameters that tell a site's feeds apart. In a feed's address any other may be a secret, whatever its name. */
const WORDS =
  /^(l[ae]ng(uage|ue|code)?(_?id)?|lng|locale|idioma|hl|gl|ceid|edition|region|country|sec(tion|cion)?|cat(egory)?(_?(id|name))?|channel|topic|tag|feed|format|(output|post_)?type|output|q)$/i;
const NUMBERS = /^(id|p|page|from|offset)$/i;
/** Parameters that hold a secret in any address. A `key` that is a number may only name an article. */
const SECRET_PARAMETER =
  /^(([\w-]*(token|secret|passw(or)?d|signature|credentials?|(api|access|auth|feed|rss|private|secret|subscription|user|app|client|license)[_-]?key)|auth(ori[sz]ation)?|pass|pwd?|sig|jwt|hmac)=.|key=(?!\d*$))/i;
const BEFORE_SECRET = /^(private|secret|tokens?|(api-?)?keys?|auth|subscribers?|members?)$/i;
const FEED_PATH = /(^|[^a-z])(rss|feeds?|atom|api)([^a-z]|$)|\.(xml|json|rdf)$/i;
const ADDRESS = /^((?:https?|wss?):\/\/)([^/?#]*@)?([^/?#]*)([^?#]*)(?:\?([^#]*))?(#.*)?$/is;

export const HIDDEN = '***';

/** A long run of letters and digits, or a UUID, as in the address of a subscriber's own feed. */
const isToken = (text: string): boolean =>
  /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/i.test(text) ||
  (/^[\w-]{20,}$/.test(text) && (text.match(/[a-z\d][A-Z]/g) ?? []).length >= 3 && /\d/.test(text)) ||
  (text.replace(/%../g, '-').match(/[a-z\d]{16,}/gi) ?? []).some((run) => /\d/.test(run) && /[a-z]/i.test(run));

/** No word, name or number, so that it stands nowhere by chance. */
const isOdd = (text: string): boolean => text.length >= 6 && /\d[a-z]|[a-z]\d|[A-Z]{8}|[^\p{L}\d _-]\w/u.test(text);

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Whether a secret is a whole `name=value`, which means nothing as a part of a longer one. */
export const isParameter = (secret: string): boolean => /^[^=]+=[^=]/.test(secret);

const valueOf = (parameter: string): string => parameter.slice(parameter.indexOf('=') + 1);

function isHarmless(parameter: string): boolean {
  const [name, value] = [parameter.split('=')[0], decoded(valueOf(parameter))];
  return WORDS.test(name) ? value.length <= 40 && !isToken(value) : NUMBERS.test(name) && /^\d{1,10}$/.test(value);
}

const tokensIn = (path: string): string[] =>
  path
    .split('/')
    .map((segment) => segment.replace(/;.*/, '').replace(/\.[a-z]{3,4}$/, ''))
    .filter((segment, at, all) => isToken(segment) || (BEFORE_SECRET.test(all[at - 1] ?? '') && isOdd(segment)));

/**
 * The secrets in an address from the settings, as they may be spelt elsewhere. One that could be an ordinary word is
 * given only with what surrounds it in the address, as `user:password@` or `name=value`.
 */
export function secretsIn(address: string): string[] {
  const [, , login = '', , path = '', query = ''] =
    ADDRESS.exec(URL.canParse(address) ? new URL(address).href : '') ?? [];
  const parameters = query
    .split('&')
    .filter(
      (part) => !isHarmless(part) && (SECRET_PARAMETER.test(part) || /^key=./i.test(part) || isOdd(valueOf(part))),
    );
  const named = [
    login.replace(/^[^:]*:|@$/g, ''),
    ...parameters.filter((part) => SECRET_PARAMETER.test(part)).map(valueOf),
  ];
  const bare = [
    ...named.filter((value) => value.length >= 12 || isOdd(decoded(value))),
    ...parameters.map(valueOf).filter(isToken),
    ...tokensIn(path),
  ];
  const spellings = bare.flatMap((value) => [value, decoded(value), encodeURIComponent(decoded(value))]);
  return [...new Set([login, ...parameters.filter((part) => part.includes('=')), ...spellings])].filter(Boolean);
}

/** An address without its login, the parameters that are not kept, and these secrets. All else stays as it was spelt. */
function without(address: string, secrets: readonly string[], keeps: (parameter: string) => boolean): string {
  const hide = (text: string): string =>
    secrets.reduce((rest, secret) => (isParameter(secret) ? rest : rest.replaceAll(secret, HIDDEN)), text);
  const [, scheme, , host, path, query, fragment = ''] = ADDRESS.exec(address) ?? [];
  if (!scheme) return hide(address);
  const kept = query
    ?.split('&')
    .filter((part) => keeps(part) && !secrets.includes(part) && !secrets.includes(valueOf(part)));
  return scheme + host + hide(path) + (kept?.length ? `?${hide(kept.join('&'))}` : '') + hide(fragment);
}

/** An address without its login and the given secrets, which come from `secretsIn`. */
export const withoutSecrets = (address: string, secrets: readonly string[]): string =>
  without(address, secrets, () => true);

/** A feed's address with no login, no token in its path, and only the parameters known to be harmless. */
export function publicFeedAddress(address: string): string {
  const bare = address.replace(/^[^?#]*\/\/[^/?#]*\/[^?#]*/, (start) => start.replace(/;[^/@]*(?=\/|$)/g, ''));
  return without(bare, tokensIn(ADDRESS.exec(bare)?.[4] ?? ''), isHarmless);
}

/**
 * A document's id or address without the secrets that it shows by its form: a login, a parameter named as one, and those
 * of the feed in `feed#guid`, the id of an entry with no link. A token in an article's path looks like any id, so it
 * goes only if it is among `known`, the `secretsIn` the settings.
 */
export function stripSecrets(address: string, known: readonly string[] = []): string {
  const [, , , host, path, , fragment] = ADDRESS.exec(address) ?? [];
  const isOfFeed = fragment && (FEED_PATH.test(path) || /^(feeds?|rss|api)\d*\./i.test(host));
  return without(isOfFeed ? publicFeedAddress(address) : address, known, (part) => !SECRET_PARAMETER.test(part));
}

/** A text that may mention addresses, without their secrets or those in `known`. */
export function stripSecretsWithin(text: string, known: readonly string[] = []): string {
  return text.replace(/https?:\/\/\S+|(?:(?!https?:\/\/)\S)+/gi, (part) =>
    stripSecrets(part, known).replace(/([a-z]:\/\/)[^/?#]*@/gi, '$1'),
  );
}

/** A stored record, such as a pair or a document, with `stripSecrets` applied to each id and address in it. */
export function withoutSecretsIn<T>(record: T, known: readonly string[], isMeta = false): T {
  if (Array.isArray(record)) return record.map((item: unknown) => withoutSecretsIn(item, known)) as T;
  if (typeof record !== 'object' || record === null || ArrayBuffer.isView(record)) return record;
  const fields = Object.entries(record as object).map(([name, value]: [string, unknown]) => [
    name,
    typeof value === 'string' && /^(id|doc|document|url|link)$/.test(name)
      ? stripSecrets(value, known)
      : typeof value === 'string' && (isMeta || name === 'license')
        ? stripSecretsWithin(value, known)
        : withoutSecretsIn(value, known, name === 'meta'),
  ]);
  return Object.fromEntries(fields) as T;
}
