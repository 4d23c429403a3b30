import { describe, inject } from 'vitest';
import { logContract } from '../log/log-contract.js';
import { kafkaLocation } from '../support/logs.js';

describe.skipIf(!inject('brokers'))('the Kafka log', () => {
  logContract(() => kafkaLocation(inject('brokers')));
});
