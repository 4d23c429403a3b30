// Tests that need a broker of their own: one that is secured, reached through a faulty link, and restarted.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { KafkaLog as BuiltKafkaLog } from '../../dist/log/kafka/kafka-log.js';
import { configOf, streamSettingsOf } from '../../src/cli/config/stream-settings.js';
import type { KafkaSettings } from '../../src/log/kafka/connection.js';
import { TransientError } from '../../src/log/log.js';
import { commitOf, record } from '../log/log-contract.js';
import { freePorts, LocalBroker } from '../support/broker.js';
import { kafkaLocation, openForTest, textsOf } from '../support/logs.js';
import { endTransaction, Relay } from '../support/relay.js';

const password = 'a-test-password';
const relay = new Relay();
let folder: string, broker: LocalBroker, relayed: string;

describe.skipIf(!inject('java'))('a broker of our own', () => {
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'paramine-tls-'));
    const subject = ['-subj', '/CN=broker', '-addext', 'subjectAltName=IP:127.0.0.1'];
    const files = ['-keyout', 'key.pem', '-out', 'ca.pem'];
    execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', ...subject, ...files], {
      cwd: folder,
      stdio: 'pipe',
    });
    writeFileSync(join(folder, 'both.pem'), ['key.pem', 'ca.pem'].map((f) => readFileSync(join(folder, f))).join(''));
    relayed = `127.0.0.1:${await relay.listen()}`;
    const login = (mechanism: string, module: string) => ({
      [`listener.name.sasl_ssl.${mechanism}.sasl.jaas.config`]: `org.apache.kafka.common.security.${module};`,
    });
    broker = await LocalBroker.create({
      listeners: ['SASL_SSL', 'RELAYED'],
      advertised: { RELAYED: relayed },
      formatArguments: [256, 512].flatMap((n) => ['--add-scram', `SCRAM-SHA-${n}=[name=miner,password=${password}]`]),
      properties: {
        'listener.security.protocol.map':
          'PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,RELAYED:PLAINTEXT,SASL_SSL:SASL_SSL',
        'ssl.keystore.type': 'PEM',
        'ssl.keystore.location': join(folder, 'both.pem'),
        'sasl.enabled.mechanisms': 'PLAIN,SCRAM-SHA-256,SCRAM-SHA-512',
        ...login('plain', `plain.PlainLoginModule required user_miner="${password}"`),
        ...login('scram-sha-256', 'scram.ScramLoginModule required'),
        ...login('scram-sha-512', 'scram.ScramLoginModule required'),
      },
    });
    relay.brokerPort = Number(broker.addresses.RELAYED.split(':')[1]);
  });

  afterAll(async () => {
    relay.close();
    await broker?.remove();
    rmSync(folder, { recursive: true });
  });

  async function secured(mechanism: string, secret: string, tls = 'ca: ca.pem') {
    const config = join(folder, 'paramine.yaml');
    const kafka = `{ prefix: ${mechanism}., tls: { ${tls} }, sasl: { mechanism: ${mechanism}, username: miner } }`;
    writeFileSync(config, `brokers: ${broker.addresses.SASL_SSL}\nkafka: ${kafka}`);
    return streamSettingsOf(await configOf({ config }, { PARAMINE_KAFKA_SASL_PASSWORD: secret })).location;
  }

  test.each(['plain', 'scram-sha-256', 'scram-sha-512'])('works over TLS with SASL %s', async (mechanism) => {
    const location = await secured(mechanism, password);
    const { log } = await openForTest(location);
    const joined = new AbortController();
    await new BuiltKafkaLog(location).share(['prepare'], () => joined.abort(), joined.signal);
    await (await log.openTask('prepare')).commit(commitOf(1, [record('secured')]));
    expect(await textsOf(log, 'news')).toEqual(['secured']);
  });

  test('a wrong password, an unknown certificate and an absent broker each give a remedy', async () => {
    const refusal = await openForTest(await secured('scram-sha-256', 'mistyped')).catch(String);
    expect(refusal).toMatch(/Check kafka.sasl/);
    expect(refusal).not.toMatch(/mistyped/);
    await expect(openForTest(await secured('plain', password, 'enabled: true'))).rejects.toThrow(/kafka.tls.ca/);
    const absent: KafkaSettings = { ...kafkaLocation(`127.0.0.1:${await freePorts(1)}`), connectTimeoutMs: 300 };
    await expect(openForTest(absent)).rejects.toThrow(/Check that the broker runs/);
  });

  test('after a commit whose answer is lost, the next writer finds it done', async () => {
    const { log } = await openForTest(kafkaLocation(relayed));
    const writer = await log.openTask('prepare');
    void relay.loseNext(endTransaction, 'answer');
    await expect(writer.commit(commitOf(1, [record('once')]))).rejects.toThrow(TransientError);
    await expect(writer.commit(commitOf(1, [record('once')]))).rejects.toThrow(TransientError);
    expect((await log.openTask('prepare')).checkpoint?.data).toEqual({ offset: 1 });
    expect(await textsOf(log, 'news')).toEqual(['once']);
  });

  test('a commit that arrives late ends nothing', async () => {
    const { log } = await openForTest(kafkaLocation(relayed));
    const lost = relay.loseNext(endTransaction, 'request');
    await expect((await log.openTask('prepare')).commit(commitOf(1, [record('first try')]))).rejects.toThrow();
    const successor = await log.openTask('prepare');
    expect(successor.checkpoint).toBeUndefined();
    const lostToo = relay.loseNext(endTransaction, 'request');
    await expect(successor.commit(commitOf(1, [record('second try')]))).rejects.toThrow();
    await lostToo;
    await (
      await lost
    )();
    await (await log.openTask('prepare')).commit(commitOf(1, [record('third try')]));
    expect(await textsOf(log, 'news')).toEqual(['third try']);
  });

  test.each(['request', 'answer'] as const)(
    "an append is written once though its commit's %s is lost",
    async (lose) => {
      const { log } = await openForTest(kafkaLocation(relayed));
      await Promise.all([relay.loseNext(endTransaction, lose), log.append([record('a'), record('b')])]);
      expect(await textsOf(log, 'news')).toEqual(['a', 'b']);
    },
  );

  test('a reader and an append wait for a stopped broker', async () => {
    const { log } = await openForTest(kafkaLocation(broker.address));
    await log.append([record('before')]);
    await broker.stop('SIGKILL');
    const [appending, reading] = [log.append([record('after')]), textsOf(log, 'news')];
    await broker.start();
    await appending;
    expect(await reading).toContain('before');
    expect(await textsOf(log, 'news')).toEqual(['before', 'after']);
  });
});
