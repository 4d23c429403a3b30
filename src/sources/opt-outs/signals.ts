/** The name that Paramine answers to, unless the settings give another. */
export const OWN_AGENT = 'paramine';

/** Directives of X-Robots-Tag that take a value after a colon. Any other name before one is a crawler's. */
const TAKES_A_VALUE = /^(unavailable_after|max-[\w-]+)$/;

/** In `otherbot: noai, nofollow` the directives are for that crawler alone, up to the next name or line. */
function saysNoAi(value: string, agent: string): boolean {
  return value.split('\n').some((line) => {
    let isForUs = true;
    return line.split(/[,;]/).some((directive) => {
      const [, name = '', rest = directive] = /^\s*([a-z*][\w-]*)\s*:(.*)/.exec(directive) ?? [];
      if (name && !TAKES_A_VALUE.test(name)) isForUs = [agent, '*', 'robots'].includes(name);
      return isForUs && rest.split(/\s+/).includes('noai');
    });
  });
}

/** Labels for training, then those for all automated use, which hold where training is not spoken of. */
const CATEGORIES = [
  ['train-ai', 'ai-train', 'train-genai', 'genai', 'ai'],
  ['bots', 'all', 'tdm'],
];

/**
 * A dictionary of the IETF's AI preferences (`train-ai=n`), in any draft's labels, or of Content Signals (`ai-train=no`).
 * A label's last value counts. Publishers mix the two vocabularies, and a refusal in the wrong one is still a refusal.
 */
export function refusesTraining(preferences: string): boolean {
  const members = preferences.toLowerCase().matchAll(/(?:^|[,\s])([\w.*-]+) *(?:= *(\w*))?/g);
  const values = new Map([...members].map(([, label, value = '']) => [label, value]));
  const stated = CATEGORIES.map((labels) =>
    labels.map((label) => values.get(label) ?? '').filter((value) => /^(y|yes|n|no)$/.test(value)),
  );
  return stated.find((said) => said.length > 0)?.some((value) => value.startsWith('n')) ?? false;
}

/** TDMRep's 1 or 0. Any other value is as good as none. */
export function reservationIn(value: unknown): boolean | undefined {
  const values = String(value).split(/[\s,]+/);
  return values.includes('1') ? true : values.includes('0') ? false : undefined;
}

/** The signal by which an HTTP header or an HTML meta tag opts out, if it does. A repeated header has a line for each. */
export function optOutOfField(name: string, value: string, agent = OWN_AGENT): string | undefined {
  const field = name.trim().toLowerCase();
  if (field === 'tdm-reservation') return reservationIn(value) ? field : undefined;
  if (field === 'content-usage' || field === 'content-signal') return refusesTraining(value) ? field : undefined;
  if (field === 'robots' || field === 'x-robots-tag' || field === agent)
    return saysNoAi(value.toLowerCase(), agent) ? 'noai' : undefined;
  return undefined;
}
