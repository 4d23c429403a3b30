// Generated stories from model-written templates, full of names and numbers, so that they are mined with no seed.

const templates = {
  es: [
    'El festival internacional de A presenta N conciertos con la orquesta de B y el director C.',
    'La universidad de A publica un informe sobre la economía de B con N páginas, según C.',
    'El presidente de A visita el hospital central de B con N ministros y el profesor C.',
    'El museo nacional de A recibe N documentos históricos de la familia B en la región de C.',
    'La compañía A invierte N millones en la construcción del aeropuerto de B, cerca de C.',
  ],
  en: [
    'The international festival of A presents N concerts with the orchestra of B and the director C.',
    'The university of A publishes a report on the economy of B with N pages, according to C.',
    'The president of A visits the central hospital of B with N ministers and professor C.',
    'The national museum of A receives N historical documents from the B family in the region of C.',
    'The company A invests N millions in the construction of the airport of B, close to C.',
  ],
  fr: [
    'Le festival international de A présente N concerts avec un orchestre de B et le directeur C.',
    'Une université de A publie un rapport sur la situation de B avec N pages, selon C.',
    'Le président de A visite un hôpital central de B avec N ministres et le professeur C.',
    'Le musée national de A reçoit N documents historiques de la famille B dans la région de C.',
    'La compagnie A investit N millions dans la construction du port de B, près de C.',
  ],
};

/** Mulberry32: numbers from 0 to 1, the same for the same seed. */
export function seededRandom(seed) {
  return () => {
    let mixed = Math.imul((seed = (seed + 0x6d2b79f5) | 0) ^ (seed >>> 15), 1 | seed);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/**
 * Yields each story in each language. Some sentences return in later stories with another number, so which copy
 * survives `dedup` depends on the order in which it sees them.
 */
export function* generatedNews({ stories, seed = 1, languages = ['es', 'en'], sentences = 4, gapMs = 1_800_000 }) {
  const random = seededRandom(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const name = () => pick('BDFGKLMNPRSTVZ') + [0, 1, 2].map(() => pick('aeiou') + pick('bdgklmnprstvz')).join('');
  let previous;
  for (let story = 0; story < stories; story++) {
    const facts = Array.from({ length: sentences }, () => ({
      template: pick([0, 1, 2, 3, 4]),
      A: name(),
      B: name(),
      C: name(),
    }));
    if (previous && sentences > 2 && random() < 0.5) facts[sentences - 1] = previous;
    previous = facts[0];
    const numbered = facts.map((fact) => ({ ...fact, N: 12 + Math.floor(random() * 900) }));
    for (const [i, lang] of languages.entries()) {
      const text = numbered.map((fact) => templates[lang][fact.template].replace(/\b[ABCN]\b/g, (slot) => fact[slot]));
      const publishedAt = new Date(Date.UTC(2026, 2, 1) + story * gapMs + i * 1000).toISOString();
      yield { id: `${seed}-${story}-${lang}`, lang, publishedAt, text: text.join(' ') };
    }
  }
}
