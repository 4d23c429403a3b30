import { InvalidArgumentError } from 'commander';

/** Parsers for flags' values. Commander puts the flag and the value before each message. */

export function wholeNumber(minimum: number): (value: string) => number {
  return (value) => {
    if (/^\d{1,15}$/.test(value) && Number(value) >= minimum) return Number(value);
    throw new InvalidArgumentError(`Give a whole number, ${minimum} or more.`);
  };
}

/** `0.95` or `95%`. */
export function share(value: string): number {
  const number = /^\d*\.?\d+%?$/.test(value) ? parseFloat(value) / (value.endsWith('%') ? 100 : 1) : NaN;
  if (number <= 1) return number;
  throw new InvalidArgumentError('Give a number from 0 to 1, such as 0.95, or a percentage, such as 95%.');
}

/** Names separated by commas, or `all`. The flag may be repeated. */
export function namesAmong<Name extends string>(known: readonly Name[]): (value: string, before?: Name[]) => Name[] {
  return (value, before = []) => {
    const names = value.split(',').map((name) => name.trim().toLowerCase());
    if (names.some((name) => name !== 'all' && !known.includes(name as Name))) {
      throw new InvalidArgumentError(`Choose among ${known.join(', ')}, separated by commas, or all.`);
    }
    return known.filter((name) => names.includes('all') || names.includes(name) || before.includes(name));
  };
}

export function repeated(value: string, before: string[] = []): string[] {
  return [...before, value];
}

/** `a=b`, `a=b=c`, or several such groups separated by commas. The flag may be repeated. */
export function twinAccounts(value: string, before: string[][] = []): string[][] {
  const groups = value.split(',').map((group) => group.split('=').map((account) => account.trim()));
  if (groups.every((group) => group.length > 1 && !group.includes(''))) return [...before, ...groups];
  throw new InvalidArgumentError('Join the accounts with "=", such as town_en=town_fr.');
}
