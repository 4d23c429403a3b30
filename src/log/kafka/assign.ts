export interface Offer {
  memberId: string;
  /** The tasks it can run. */
  tasks: string[];
  /** Those it runs now. */
  running: string[];
}

/**
 * Spreads each stage's tasks evenly over the members that offer them. A task stays where it runs unless that member has
 * more than its share of the stage, since moving one means restoring its state. A stage is a name up to its first dot.
 */
export function assignTasks(offers: Offer[]): Map<string, string[]> {
  const assigned = new Map(offers.map(({ memberId }) => [memberId, [] as string[]]));
  const tasks = [...new Set(offers.flatMap((offer) => offer.tasks))].sort();
  const stageOf = (task: string): string => task.split('.')[0];
  const all = (offer: Offer): string[] => assigned.get(offer.memberId)!;
  const load = (offer: Offer, task: string): number => all(offer).filter((t) => stageOf(t) === stageOf(task)).length;
  const able = (task: string): Offer[] => offers.filter((offer) => offer.tasks.includes(task));
  const homeless = tasks.filter((task) => {
    const share = Math.floor(tasks.filter((t) => stageOf(t) === stageOf(task)).length / able(task).length);
    const keeper = able(task).find((offer) => offer.running.includes(task) && load(offer, task) < Math.max(1, share));
    if (keeper) all(keeper).push(task);
    return !keeper;
  });
  for (const task of homeless) {
    const runs = (offer: Offer): number => Number(offer.running.includes(task));
    const [best] = able(task).sort(
      (a, b) => load(a, task) - load(b, task) || runs(b) - runs(a) || all(a).length - all(b).length,
    );
    all(best).push(task);
  }
  return assigned;
}
