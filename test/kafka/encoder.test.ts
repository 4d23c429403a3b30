import { describe, inject } from 'vitest';
import { encoderContract } from '../encoder/run-contract.js';
import { encoderFolder } from '../support/encoder.js';
import { kafkaLocation } from '../support/logs.js';

const brokers = inject('brokers');

describe.skipIf(!brokers || !encoderFolder)('an encoder on Kafka', () => encoderContract(() => kafkaLocation(brokers)));
