import { type CosineScale, meanBestCosine } from '../extract/classifier/encoder-evidence.js';
import { InputError } from '../records/errors.js';
import type { TextPair } from '../records/pairs.js';
import type { TextEncoder } from './text-encoder.js';

/** Model-written, in languages that most multilingual encoders know. A change to them needs the weights fitted again. */
const PROBES: TextPair[] = [
  [
    'El ayuntamiento cerrará el puente viejo hasta que terminen las obras del río.',
    'The city council will close the old bridge until the work on the river is finished.',
  ],
  [
    "Les médecins conseillent aux personnes âgées de boire beaucoup d'eau pendant la canicule.",
    'Doctors advise elderly people to drink plenty of water during the heat wave.',
  ],
  [
    'Nach dem Spiel dankte der Trainer den Zuschauern für ihre Geduld.',
    'After the match, the coach thanked the spectators for their patience.',
  ],
  [
    'Цены на хлеб и молоко выросли в прошлом месяце быстрее, чем ожидал банк.',
    'Bread and milk prices rose faster last month than the bank had expected.',
  ],
  [
    'A polícia prendeu dois homens suspeitos de roubar quadros de um museu.',
    'Police arrested two men suspected of stealing paintings from a museum.',
  ],
  [
    'أعلنت الوزارة أن المدارس ستفتح أبوابها في الأسبوع المقبل.',
    'The ministry announced that schools will open their doors next week.',
  ],
  [
    'भारी बारिश के कारण किसानों की फसल खराब हो गई और कई सड़कें बंद हैं।',
    "Heavy rain has ruined the farmers' crops, and many roads are closed.",
  ],
  ['科学家在深海发现了一种会发光的新鱼类。', 'Scientists have discovered a new kind of glowing fish in the deep sea.'],
];

/** An encoder whose translations stand out by less would give noise for evidence. */
const LEAST_RANGE = 0.05;

/** Measures an encoder's cosines, whose levels differ from one to the next, so that one set of weights serves all. */
export async function scaleOf(encoder: TextEncoder): Promise<CosineScale> {
  const encoded = await Promise.all(PROBES.map((pair) => Promise.all(pair.map((text) => encoder.encode(text)))));
  const pairs = encoded.flatMap(([source, target]) => (source && target ? { source, target } : []));
  const scale = { chance: 0, matched: 0 };
  for (const pair of pairs) {
    for (const other of pairs) {
      const share = meanBestCosine(pair.source, other.target) / pairs.length;
      if (other === pair) scale.matched += share;
      else scale.chance += share / (pairs.length - 1);
    }
  }
  if (pairs.length > 1 && scale.matched - scale.chance >= LEAST_RANGE) return scale;
  throw new InputError('It cannot tell translations from unrelated sentences. Give a multilingual encoder.');
}
