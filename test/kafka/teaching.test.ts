import { describe, inject } from 'vitest';
import { teachingContract } from '../pipeline/teaching-contract.js';
import { kafkaLocation } from '../support/logs.js';

const brokers = inject('brokers');

describe.skipIf(!brokers)('self-teaching on Kafka', () => teachingContract(() => kafkaLocation(brokers)));
