import { readFile } from 'node:fs/promises';
import type { KafkaConfig } from 'kafkajs';
import { messageOf } from '../../records/errors.js';
import { LastingError } from './errors.js';
import { Encoder } from './internals.js';

/** Plain data, since the settings cross to the group's thread. */
export interface OAuthSettings {
  /** A file that something else keeps fresh, or an endpoint for the client credentials grant (RFC 6749, 4.4). */
  source: { file: string } | { url: string; clientId: string; clientSecret: string; scope?: string };
  /** Such as Confluent Cloud's `logicalCluster` and `identityPoolId`. */
  extensions?: Record<string, string>;
}

type Endpoint = Extract<OAuthSettings['source'], { url: string }>;

/** Every task has connections of its own, and they share a token until half its life is over. */
const tokens = new WeakMap<Endpoint, { value: Promise<string>; renewAtMs: number }>();

async function requestToken({ url, clientId, clientSecret, scope }: Endpoint): Promise<[string, lifeMs: number]> {
  const where = `the token endpoint at ${new URL(url).host}`;
  const login = Buffer.from([clientId, clientSecret].map(encodeURIComponent).join(':')).toString('base64');
  const response = await fetch(url, {
    method: 'POST',
    headers: { authorization: `Basic ${login}`, accept: 'application/json' },
    body: new URLSearchParams({ grant_type: 'client_credentials', ...(scope && { scope }) }),
    redirect: 'manual',
    signal: AbortSignal.timeout(8000),
  }).catch((error: Error) => {
    throw new Error(`${where} does not answer: ${messageOf(error.cause ?? error)}`);
  });
  const answer = ((await response.json().catch(() => null)) ?? {}) as Record<string, unknown>;
  if (response.ok && typeof answer.access_token === 'string') {
    return [answer.access_token, 1000 * (Number(answer.expires_in) || 60)];
  }
  if (response.status >= 500 || response.status === 429) throw new Error(`${where} answered ${response.status}`);
  const reason = typeof answer.error === 'string' ? ` (${answer.error.slice(0, 100)})` : '';
  throw new LastingError(
    `There is no token for Kafka: ${where} answered ${response.status}${reason}. ` +
      'Check kafka.sasl.tokenUrl, username and scope, and the password in the environment.',
  );
}

async function tokenOf(source: OAuthSettings['source']): Promise<string> {
  if ('file' in source) {
    const text = await readFile(source.file, 'utf8').catch((error: unknown) => {
      throw new LastingError(`Cannot read kafka.sasl.tokenFile: ${messageOf(error)}`);
    });
    return text.trim();
  }
  const kept = tokens.get(source);
  if (kept && performance.now() < kept.renewAtMs) return kept.value;
  const asked = requestToken(source);
  const value = asked.then(([token]) => token);
  tokens.set(source, { value, renewAtMs: Infinity });
  asked.then(
    ([, lifeMs]) => tokens.set(source, { value, renewAtMs: performance.now() + lifeMs / 2 }),
    () => tokens.delete(source),
  );
  return value;
}

/** RFC 7628. A broker refuses a token with a challenge and no error code, which kafkajs's own login takes for success. */
export function oauthBearer({ source, extensions = {} }: OAuthSettings): KafkaConfig['sasl'] {
  return {
    mechanism: 'oauthbearer',
    authenticationProvider: ({ saslAuthenticate }) => ({
      async authenticate() {
        const fields = Object.entries({ auth: `Bearer ${await tokenOf(source)}`, ...extensions });
        const message = `n,,\x01${fields.map(([name, value]) => `${name}=${value}\x01`).join('')}\x01`;
        const challenge = await saslAuthenticate({
          request: { encode: () => new Encoder().writeBytes(Buffer.from(message)).buffer },
          response: { decode: (bytes: Buffer) => bytes.subarray(4), parse: (bytes: Buffer) => bytes.toString() },
        });
        if (!challenge) return;
        throw new LastingError(
          `Kafka refused the OAuth token: ${challenge.slice(0, 200)}. Check its expiry, audience and scope, and kafka.sasl.`,
        );
      },
    }),
  };
}
