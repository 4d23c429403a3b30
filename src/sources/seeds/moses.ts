import { InputError } from '../../records/errors.js';
import type { EncodingHints } from '../bytes/decode.js';
import { reopen, type Place } from '../bytes/files.js';
import { splitLines } from '../lines.js';
import { asText } from '../text-file.js';
import { detailed, type SeedPair } from './details.js';
import type { SeedOptions } from './layout.js';

async function* linesOf(place: Place, hints: EncodingHints): AsyncGenerator<string[]> {
  for await (const file of reopen(place)) yield* splitLines((await asText(file, hints)).text, () => {});
}

/** Two files in step. Unequal lengths mean that every pair after some line is wrong, so they stop the command. */
export async function* readMoses(
  places: [Place, Place],
  hints: EncodingHints,
  { withDetails }: SeedOptions = {},
): AsyncGenerator<SeedPair[]> {
  const sides = places.map((place) => ({ batches: linesOf(place, hints), held: [] as string[], done: false }));
  let count = 0;
  try {
    for (;;) {
      for (const side of sides) {
        if (side.held.length > 0 || side.done) continue;
        const next = await side.batches.next();
        if (next.done) side.done = true;
        else side.held = next.value;
      }
      const size = Math.max(...sides.map(({ held }) => held.length));
      if (size === 0) return;
      const shared = sides.some(({ done }) => done) ? size : Math.min(...sides.map(({ held }) => held.length));
      const [sources, targets] = sides.map(({ held }) => held.splice(0, shared));
      const ended = sides.findIndex(({ done }) => done);
      if (ended < 0) {
        const pairs = sources.map((line, i): SeedPair => {
          const texts = [line.trim(), targets[i].trim()] as const;
          if (!withDetails) return texts;
          const [first, second] = places.map(({ name }) => `${name}:${count + i + 1}`);
          return detailed(texts, { place: first, sides: [{ doc: first }, { doc: second }] });
        });
        count += shared;
        yield pairs.filter(([a, b]) => (withDetails ? a || b : a && b));
      } else if ([...sources, ...targets].some((line) => line.trim() !== '')) {
        const [short, long] = [places[ended].name, places[1 - ended].name];
        throw new InputError(`${short} ends at line ${count} but ${long} goes on; the two need a line for each pair`);
      }
    }
  } finally {
    for (const { batches } of sides) await batches.return(undefined);
  }
}
