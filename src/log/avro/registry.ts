import avsc, { type Schema, type Type } from 'avsc';
import { InputError, messageOf } from '../../records/errors.js';
import { TransientError } from '../log.js';

export interface RegistrySettings {
  url: string;
  username?: string;
  password?: string;
}

/** The two calls of the Confluent Schema Registry API that framing needs. */
export class SchemaRegistry {
  constructor(private readonly settings: RegistrySettings) {}

  async register(subject: string, type: Type): Promise<number> {
    const schema = JSON.stringify(type.schema({ exportAttrs: true }));
    const answer = await this.request(`subjects/${encodeURIComponent(subject)}/versions`, JSON.stringify({ schema }));
    if (typeof answer?.id !== 'number') throw new Error('The schema registry gave no id. Check schemaRegistry.url.');
    return answer.id;
  }

  async schema(id: number): Promise<Type> {
    const answer = await this.request(`schemas/ids/${id}`);
    if (!answer) throw new InputError(`The schema registry has no schema ${id}.`);
    try {
      return avsc.Type.forSchema(JSON.parse(String(answer.schema)) as Schema, { omitRecordMethods: true });
    } catch (error) {
      throw new InputError(`Schema ${id} in the registry is not a self-contained Avro schema: ${messageOf(error)}`);
    }
  }

  /** A registry that is away is no fault of the record, so that is a passing failure and not a dead letter. */
  private async request(path: string, body?: string): Promise<Record<string, unknown> | undefined> {
    const { url, username, password } = this.settings;
    const headers: Record<string, string> = { 'content-type': 'application/vnd.schemaregistry.v1+json' };
    if (username) headers.authorization = `Basic ${Buffer.from(`${username}:${password ?? ''}`).toString('base64')}`;
    const target = new URL(path, url.replace(/\/?$/, '/'));
    const where = `The schema registry at ${target.host}`;
    let status: number, text: string;
    try {
      const signal = AbortSignal.timeout(10_000);
      const response = await fetch(target, { method: body ? 'POST' : 'GET', headers, body, signal, redirect: 'error' });
      [status, text] = [response.status, await response.text()];
    } catch (error) {
      throw new TransientError(`${where} does not answer: ${messageOf((error as Error).cause ?? error)}.`);
    }
    if (status === 404) return undefined;
    if (status >= 500 || status === 429) throw new TransientError(`${where} answered ${status}.`);
    if (status >= 300) throw new Error(`${where} answered ${status}: ${text.slice(0, 200)}. Check schemaRegistry.`);
    return JSON.parse(text) as Record<string, unknown>;
  }
}
