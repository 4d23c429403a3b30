import { measure } from '../measure.js';

const DAY_MS = 86_400_000;
const DAYS = 14;

function compare(data, set, small, large) {
  const [a, b] = [small, large].map((documents) => {
    const file = data.write(
      'scaled.jsonl',
      documents.map((document) => JSON.stringify(document)),
    );
    return measure(['mine', file, '--model', data.model(set), '--out', data.out]);
  });
  const ratio = (name) => `${(b[name] / a[name]).toFixed(2)} times`;
  const both = (name, unit) => `${a[name].toFixed(0)} to ${b[name].toFixed(0)} ${unit}`;
  return `${ratio('seconds')} the time (${both('seconds', 's')}), ${ratio('megabytes')} the memory (${both('megabytes', 'MB')})`;
}

const dated = (document, timeMs) => ({ ...document, publishedAt: new Date(timeMs).toISOString() });

export function* scale(data) {
  const news = data.documents('news-de');
  const rounds = Array.from({ length: 10 }, (_, round) =>
    news.map((document) =>
      dated(
        { ...document, id: `${round}-${document.id}` },
        Date.parse(document.publishedAt) + round * (DAYS + 3) * DAY_MS,
      ),
    ),
  );
  yield `ten times the days: ${compare(data, 'news-de', news, rounds.flat())}`;
  // Copies would pair with each other, so the denser stream is years of real articles pressed into the same days.
  const articles = data.documents('lanka-documents-si');
  const pressed = (documents) =>
    documents.map((document, n) => dated(document, Date.UTC(2026, 0) + (n / documents.length) * DAYS * DAY_MS));
  yield `ten times the articles a day: ${compare(data, 'lanka-documents-si', pressed(articles.slice(0, articles.length / 10)), pressed(articles))}`;
}
