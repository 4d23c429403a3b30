import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

export const endTransaction = 26;

/** Stands between a client and the test's own broker, and can lose one request of a kind, or the answer to it. */
export class Relay {
  private fault: { apiKey: number; lose: 'request' | 'answer'; done(deliver: () => Promise<void>): void } | undefined;
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer((client) => this.join(client));
  brokerPort = 0;

  async listen(): Promise<number> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    return (this.server.address() as AddressInfo).port;
  }

  /** Resolves when it has happened, with a way to deliver a lost request late. */
  loseNext(apiKey: number, lose: 'request' | 'answer'): Promise<() => Promise<void>> {
    return new Promise((done) => (this.fault = { apiKey, lose, done }));
  }

  close(): void {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private join(client: Socket): void {
    const broker = connect(this.brokerPort, '127.0.0.1');
    for (const socket of [client, broker]) this.sockets.add(socket.setNoDelay(true).on('error', () => {}));
    broker.pipe(client).on('close', () => !held && broker.destroy());
    broker.on('close', () => client.destroy());
    let held = false;
    let waiting = Buffer.alloc(0);
    client.on('data', (chunk: Buffer) => {
      waiting = Buffer.concat([waiting, chunk]);
      while (waiting.length >= 4 && waiting.length >= 4 + waiting.readInt32BE(0)) {
        const request = waiting.subarray(0, 4 + waiting.readInt32BE(0));
        waiting = waiting.subarray(request.length);
        const { fault } = this;
        if (fault?.apiKey !== request.readInt16BE(4)) {
          broker.write(request);
          continue;
        }
        [held, this.fault] = [true, undefined];
        broker.unpipe(client);
        const deliver = async () => void (broker.write(request), await once(broker.resume(), 'data'));
        void (fault.lose === 'answer' ? deliver() : Promise.resolve()).then(
          () => (client.destroy(), fault.done(deliver)),
        );
      }
    });
  }
}
