// Finds the broker that the tests of test/kafka/ share: Docker, else PARAMINE_TEST_BROKERS, else Maven's artifacts.
import { canRunLocalBroker, hasCommand, LocalBroker } from './broker.js';

async function findBroker() {
  if (hasCommand('docker', 'info')) {
    try {
      const { KafkaContainer } = await import('@testcontainers/kafka');
      const container = await new KafkaContainer('confluentinc/cp-kafka:7.9.0').withKraft().start();
      return { address: `${container.getHost()}:${container.getMappedPort(9093)}`, remove: () => container.stop() };
    } catch (error) {
      console.warn(`Docker answers, but no Kafka container started: ${error.message}`);
    }
  }
  if (process.env.PARAMINE_TEST_BROKERS) return { address: process.env.PARAMINE_TEST_BROKERS, remove() {} };
  return canRunLocalBroker() ? LocalBroker.create() : undefined;
}

export default async function setUp(project) {
  const broker = await findBroker();
  const needs = { brokers: broker?.address ?? '', java: canRunLocalBroker(), kcat: hasCommand('kcat', '-V') };
  const skipped = [
    !needs.brokers && 'ALL KAFKA TESTS: start Docker, set PARAMINE_TEST_BROKERS, or install Java 17 and Maven',
    !needs.java && 'the tests that restart or secure a broker: install Java 17 and Maven',
    !needs.kcat && 'the tests that check our records with another client: install kcat',
  ].filter(Boolean);
  const notice = skipped.map((line) => `!!! SKIPPED ${line}`).join('\n');
  if (notice && process.env.PARAMINE_TEST_NO_SKIP) {
    await broker?.remove();
    throw new Error(`PARAMINE_TEST_NO_SKIP is set, and these would be skipped:\n${notice}`);
  }
  for (const [name, value] of Object.entries(needs)) project.provide(name, value);
  return async () => {
    await broker?.remove();
    if (notice) console.warn(`\n${'!'.repeat(100)}\n${notice}\n${'!'.repeat(100)}\n`);
  };
}
