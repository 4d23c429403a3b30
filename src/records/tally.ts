/** Counts what a step saw or dropped, by name: `candidates`, `dropped.late`. */
export type Count = (name: string, amount?: number) => void;

export const noCount: Count = () => {};

/** Named counts as plain data, so that they cross threads. */
export type Tally = Record<string, number>;

export function countInto(tally: Tally): Count {
  return (name, amount = 1) => {
    tally[name] = (tally[name] ?? 0) + amount;
  };
}
