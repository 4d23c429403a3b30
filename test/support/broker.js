// A real Apache Kafka for tests and benchmarks, run from its Maven artifacts on loopback.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';

const artifacts = ['org.apache.kafka:kafka_2.13:4.3.2', 'org.slf4j:slf4j-api:2.0.17', 'org.slf4j:slf4j-simple:2.0.17'];
const libraries = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'paramine', 'kafka-4.3.2');

export function hasCommand(command, ...args) {
  return spawnSync(command, args, { stdio: 'ignore', timeout: 20_000 }).status === 0;
}

export function canRunLocalBroker() {
  return hasCommand('java', '-version') && (existsSync(libraries) || hasCommand('mvn', '-version'));
}

function fetchLibraries() {
  if (existsSync(libraries)) return;
  mkdirSync(join(libraries, '..'), { recursive: true });
  const folder = mkdtempSync(`${libraries}-`);
  const coordinates = (artifact) => {
    const [group, name, version] = artifact.split(':');
    return `<groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version>`;
  };
  const dependencies = artifacts.map((artifact) => `<dependency>${coordinates(artifact)}</dependency>`).join('');
  const project = `<modelVersion>4.0.0</modelVersion>${coordinates('paramine:broker:1')}`;
  writeFileSync(join(folder, 'pom.xml'), `<project>${project}<dependencies>${dependencies}</dependencies></project>`);
  try {
    const args = ['-q', '-B', 'dependency:copy-dependencies', '-DoutputDirectory=libs'];
    execFileSync('mvn', args, { cwd: folder, stdio: ['ignore', 2, 2] });
    if (!existsSync(libraries)) renameSync(join(folder, 'libs'), libraries);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  return ports;
}

export class LocalBroker {
  /** `listeners` adds protocols such as SASL_SSL beside the plain one; `addresses` then says where each is. */
  static async create({ listeners = [], advertised = {}, properties = {}, formatArguments = [] } = {}) {
    fetchLibraries();
    const broker = new LocalBroker();
    const names = ['PLAINTEXT', 'CONTROLLER', ...listeners];
    const ports = await freePorts(names.length);
    broker.addresses = Object.fromEntries(names.map((name, i) => [name, `127.0.0.1:${ports[i]}`]));
    broker.address = broker.addresses.PLAINTEXT;
    broker.folder = mkdtempSync(join(tmpdir(), 'paramine-kafka-'));
    broker.config = join(broker.folder, 'server.properties');
    const all = {
      'process.roles': 'broker,controller',
      'node.id': 1,
      'controller.quorum.voters': `1@${broker.addresses.CONTROLLER}`,
      'controller.listener.names': 'CONTROLLER',
      listeners: names.map((name) => `${name}://${broker.addresses[name]}`).join(','),
      'advertised.listeners': names.map((name) => `${name}://${advertised[name] ?? broker.addresses[name]}`).join(','),
      'log.dirs': join(broker.folder, 'data'),
      'offsets.topic.replication.factor': 1,
      'offsets.topic.num.partitions': 1,
      'transaction.state.log.replication.factor': 1,
      'transaction.state.log.min.isr': 1,
      'transaction.state.log.num.partitions': 1,
      'group.initial.rebalance.delay.ms': 0,
      'group.min.session.timeout.ms': 1000,
      ...properties,
    };
    writeFileSync(
      broker.config,
      Object.entries(all).reduce((text, [key, value]) => `${text}${key}=${value}\n`, ''),
    );
    const id = `A${randomBytes(16).toString('base64url').slice(1)}`;
    const format = ['kafka.tools.StorageTool', 'format', '-t', id, '-c', broker.config, ...formatArguments];
    execFileSync('java', ['-XX:TieredStopAtLevel=1', '-cp', join(libraries, '*'), ...format], { stdio: 'pipe' });
    await broker.start();
    return broker;
  }

  async start() {
    const jvm = ['-Xmx512m', '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-cp', join(libraries, '*')];
    const child = spawn('java', [...jvm, 'kafka.Kafka', this.config], { stdio: ['ignore', 'ignore', 'pipe'] });
    const kill = () => child.kill('SIGKILL');
    process.on('exit', kill);
    this.process = child;
    this.exited = once(child, 'exit').finally(() => process.off('exit', kill));
    let output = '';
    await new Promise((resolve, reject) => {
      child.stderr.on('data', (chunk) => {
        output = output.slice(-4000) + chunk;
        if (output.includes('Kafka Server started')) resolve();
      });
      void this.exited.then(() => reject(new Error(`Kafka did not start:\n${output}`)));
    });
  }

  async stop(signal = 'SIGTERM') {
    this.process.kill(signal);
    await this.exited;
  }

  async remove() {
    await this.stop('SIGKILL');
    rmSync(this.folder, { recursive: true, force: true });
  }
}
