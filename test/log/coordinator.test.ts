import { expect, test } from 'vitest';
import { rememberingCoordinator } from '../../src/log/kafka/coordinator.js';

const refusal = (type) => Object.assign(new Error(type), { type });

test('the coordinator is asked for again only when it refuses a request or its connection is lost', async () => {
  let [asked, isConnected] = [0, true];
  const answer = async ({ error }) => (error ? Promise.reject(error) : 'done');
  const broker = { isConnected: () => isConnected, initProducerId: answer, addPartitionsToTxn: answer, endTxn: answer };
  const cluster = rememberingCoordinator({ findGroupCoordinator: async () => (asked++, broker) });
  const call = async (method, error?) => (await cluster.findGroupCoordinator({}))[method]({ error }).catch(String);

  expect([await call('addPartitionsToTxn'), await call('endTxn')]).toEqual(['done', 'done']);
  expect(await call('addPartitionsToTxn', refusal('CONCURRENT_TRANSACTIONS'))).toMatch('CONCURRENT_TRANSACTIONS');
  await call('endTxn');
  expect(asked).toBe(1);
  for (const method of ['initProducerId', 'addPartitionsToTxn', 'endTxn'])
    expect(await call(method, refusal('NOT_COORDINATOR_FOR_GROUP'))).toMatch('NOT_COORDINATOR');
  await call('endTxn');
  expect(asked).toBe(4);
  isConnected = false;
  await call('endTxn');
  expect(asked).toBe(5);
});
