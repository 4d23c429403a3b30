import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { variableOf } from '../../src/cli/config/settings.js';
import { addRunOptions } from '../../src/cli/options/run-options.js';
import { allSettings, configOf } from '../../src/cli/config/stream-settings.js';
import { stageNames } from '../../src/pipeline/run/task.js';

const read = (path: string): string => readFileSync(`deploy/${path}`, 'utf8');

/** What `run` would make of these arguments, with `config` standing for the mounted file. */
function configFrom([name, ...args]: string[], config?: string, environment = {}) {
  expect(name).toBe('run');
  const flags = addRunOptions(new Command().exitOverride()).parse(args, { from: 'user' }).opts();
  return configOf({ ...flags, config }, environment);
}

test('the Compose services run every stage between them, on the included broker', async () => {
  const { kafka, ...services } = parse(read('compose.yaml'), { merge: true }).services;
  const variables = (await allSettings()).map(variableOf);
  const stages = [];
  for (const { command, environment } of Object.values<{ command: string[]; environment: object }>(services)) {
    expect(variables).toEqual(expect.arrayContaining(Object.keys(environment)));
    const config = await configFrom(command, undefined, { ...environment, PARAMINE_TOKEN: '' });
    expect(kafka.environment.KAFKA_ADVERTISED_LISTENERS).toContain(`//${config.brokers},`);
    stages.push(...(config.stages as string[]));
  }
  expect(stages.sort()).toEqual(stageNames.toSorted());
});

test('the Kubernetes deployments do too, and extract scales no further than its partitions', async () => {
  const [pipeline, extract, scaler] = ['pipeline', 'extract'].flatMap((name) =>
    parseAllDocuments(read(`kubernetes/${name}.yaml`)).map((document) => document.toJS()),
  );
  const stages = [];
  for (const { args, ports } of [pipeline, extract].map(({ spec }) => spec.template.spec.containers[0])) {
    const config = await configFrom(args, 'deploy/kubernetes/paramine.yaml');
    expect(config).toMatchObject({ port: ports[0].containerPort, partitions: scaler.spec.maxReplicas });
    stages.push(...(config.stages as string[]));
  }
  expect(stages.sort()).toEqual(stageNames.toSorted());
  expect(scaler.spec.scaleTargetRef.name).toBe(extract.metadata.name);
});

test('in Compose the page and the metrics can be reached from the host alone, and labels go to a volume', async () => {
  const { services, volumes } = parse(read('compose.yaml'), { merge: true });
  for (const { command, environment, ports, volumes: mounts } of [services.pipeline, services.extract]) {
    const config = await configFrom(command, undefined, environment);
    expect(config).toMatchObject({ host: '0.0.0.0', token: '${PARAMINE_TOKEN:-}' });
    expect(ports).toEqual([expect.stringMatching(`^127.0.0.1:\\d*:${config.port}$`)]);
    expect([mounts, volumes]).toEqual([
      expect.arrayContaining([`labels:${dirname(config.labels as string)}`]),
      expect.objectContaining({ labels: null }),
    ]);
  }
});

test('in Kubernetes the pod behind the dashboard keeps labels on a claim that it may write', async () => {
  const [pipeline, service, claim] = ['pipeline', 'dashboard'].flatMap((name) =>
    parseAllDocuments(read(`kubernetes/${name}.yaml`)).map((document) => document.toJS()),
  );
  const { metadata, spec } = pipeline.spec.template;
  const { labels } = await configFrom(spec.containers[0].args, 'deploy/kubernetes/paramine.yaml');
  expect(spec.containers[0].volumeMounts).toContainEqual({ name: 'labels', mountPath: dirname(labels as string) });
  expect(spec.volumes).toContainEqual({ name: 'labels', persistentVolumeClaim: { claimName: claim.metadata.name } });
  expect([spec.securityContext.fsGroup, service.spec.selector]).toEqual([
    spec.securityContext.runAsUser,
    metadata.labels,
  ]);
});

test("the systemd unit's config keeps its state in the folder that the unit may write", async () => {
  const unit = read('paramine.service');
  const config = await configFrom(/^ExecStart=.* paramine (.*)$/m.exec(unit)![1].split(' '), 'deploy/paramine.yaml');
  expect(config.state).toBe(`/var/lib/${/^StateDirectory=(.*)$/m.exec(unit)![1]}`);
});

test('the generated reference pages are up to date', () => {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/config-reference.js', '--check'], {
    encoding: 'utf8',
  });
  expect([stderr, status]).toEqual(['', 0]);
});
