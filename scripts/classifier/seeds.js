// Examples made of the seeds. They bring more scripts and word orders, and streams in which translations are close.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { damage } from '../../dist/learn/damage.js';
import { comparableLessons } from '../../dist/learn/lessons.js';
import { blur } from '../../dist/learn/synthesize.js';
import { Random } from '../../dist/model/arrays/random.js';
import { loadModel, saveModel } from '../../dist/pipeline/model-file.js';
import { splitSentences } from '../../dist/text/sentences.js';
import { weakenedSeed } from '../fitting.js';

const SEEDS = [
  { pair: 'de-en', known: 2000 },
  { pair: 'zh-en', known: 6000, dictionary: true },
  { pair: 'zh-en', known: 1500 },
  { pair: 'ar-en', known: 4000, dictionary: true },
  { pair: 'ar-en', known: 800 },
  { pair: 'ru-en', known: 2000 },
  { pair: 'ta-en', known: 1000, dictionary: true },
  { pair: 'ro-en', known: 300 },
  { pair: 'de-fr', known: 4000 },
];
const HELD_OUT = 700;
const MOST_BLURRED = 0.3;
const WEIGHT = 0.3;

/** Each pair of a story as it is, and once damaged. Held-out seed is closer to the seed than news is, so both are blurred. */
function withDamage(story, random) {
  return (story.length > 2 ? story : []).flatMap((clear) => {
    const texts = blur(clear, story, MOST_BLURRED * random.next() ** 2, random);
    const others = story.filter((other) => other !== clear);
    const spoilt = damage(texts, others, random);
    return [{ texts, label: true }, ...(spoilt ? [{ texts: spoilt, label: false }] : [])];
  });
}

/** Each seed as a stream of made-up articles, whose true sentence pairs are known, and as bare pairs. */
export async function seedsOf(data) {
  const seeds = [];
  for (const condition of SEEDS) {
    const path = join(data.models, `${condition.pair}.${condition.known}.weakened`);
    if (!existsSync(`${path}.json`)) {
      const { model, stories } = await weakenedSeed(condition, HELD_OUT, new Random(1), data.folder);
      await saveModel(`${path}.model`, model);
      writeFileSync(`${path}.json`, JSON.stringify(stories));
    }
    const [model, random] = [await loadModel(`${path}.model`), new Random(2)];
    const stories = JSON.parse(readFileSync(`${path}.json`, 'utf8'));
    // A made-up article has a pair to a line, and calibration would take a line of two sentences for a retelling.
    const languages = [model.languages.source, model.languages.target];
    const isOneToOne = (texts) => texts.every((text, side) => splitSentences(text, languages[side]).length === 1);
    const lessons = comparableLessons(
      model,
      stories.map((story) => story.filter(isOneToOne)).filter((story) => story.length > 1),
      3,
      random,
    );
    seeds.push({
      ...{ set: 'seed', language: model.languages.source, model, weight: WEIGHT },
      documentPairs: lessons.map(({ bitext }) => bitext.pair),
      beads: lessons.map(({ beads }) => beads),
      pairs: stories.flatMap((story) => withDamage(story, random)),
    });
  }
  return seeds;
}
