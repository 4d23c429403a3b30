import { lookup, type LookupAddress } from 'node:dns';
import { BlockList, isIP, type LookupFunction } from 'node:net';

/** IANA's special-purpose ranges that are not globally reachable (RFC 6890), and multicast. */
const reservedV4 =
  '0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.0.2.0/24 ' +
  '192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3';
/** Everything outside global unicast, and the ranges inside it that tunnel to an IPv4 address or are for documentation. */
const reservedV6 = '::/3 4000::/2 8000::/1 2001::/23 2001:db8::/32 2002::/16';

function listOf(ranges: string, family: 'ipv4' | 'ipv6'): BlockList {
  const list = new BlockList();
  for (const [network, bits] of ranges.split(' ').map((range) => range.split('/')))
    list.addSubnet(network, Number(bits), family);
  return list;
}
const reserved = { ipv4: listOf(reservedV4, 'ipv4'), ipv6: listOf(reservedV6, 'ipv6') };

export function isPrivateAddress(address: string): boolean {
  const family = isIP(address) === 6 ? 'ipv6' : 'ipv4';
  return isIP(address) === 0 || reserved[family].check(address, family);
}

export class PrivateAddressError extends Error {
  constructor(host: string) {
    super(`${host} is a private address; set sources.allowPrivateAddresses to follow links to it`);
  }
}

export type Resolve = (host: string, done: (error: Error | null, addresses: LookupAddress[]) => void) => void;

const systemResolve: Resolve = (host, done) => lookup(host, { all: true }, done);

/** Checks the very addresses that the socket will connect to, so a name cannot change its answer in between. */
export function publicOnlyLookup(resolve = systemResolve): LookupFunction {
  return (host, options, callback) =>
    resolve(host, (error, addresses) => {
      if (error) callback(error, []);
      else if (addresses.some(({ address }) => isPrivateAddress(address))) callback(new PrivateAddressError(host), []);
      else if (options.all) callback(null, addresses);
      else callback(null, addresses[0].address, addresses[0].family);
    });
}

/** An address written as a number is never looked up. `URL` has already turned forms such as 0x7f.1 into dotted ones. */
export function refusePrivateLiteral({ hostname }: URL): void {
  const address = hostname.replace(/^\[|\]$/g, '');
  if (isIP(address) && isPrivateAddress(address)) throw new PrivateAddressError(hostname);
}
