import type { Log } from '../../log/log.js';
import { ANY_LANGUAGE } from '../../records/deletion.js';
import { noteOf, type DocumentNote } from '../run/headers.js';
import type { PrepareTaskState } from '../run/tasks/prepare-task.js';
import { timeOf, type Report } from './report.js';
import { visitLatest } from './scan.js';

type Languages = PrepareTaskState['languages'];

const OFFSETS_SCANNED = 20_000;

const sumOf = (languages: Languages): number =>
  Object.values(languages).reduce((sum, { documents }) => sum + documents, 0);

/** Documents by language, the `mined` languages first. Version 0.1 did not count them, so its are counted in the topic. */
export async function readDocuments(
  log: Log,
  total: number,
  mined: string[],
  byTask: Languages[],
): Promise<Omit<Report['documents'], 'summariesOnly' | 'evictedEarly'>> {
  const counted: Languages = {};
  for (const [lang, { documents, lastAtMs }] of byTask.flatMap((languages) => Object.entries(languages))) {
    const before = counted[lang] ?? { documents: 0, lastAtMs };
    counted[lang] = { documents: before.documents + documents, lastAtMs: Math.max(before.lastAtMs, lastAtMs) };
  }
  let languages = counted;
  if (sumOf(counted) < Math.min(total, OFFSETS_SCANNED)) {
    const found: Languages = {};
    await visitLatest(log, 'documents', OFFSETS_SCANNED, (record) => {
      const { lang = ANY_LANGUAGE } = noteOf<DocumentNote>(record);
      if (lang !== ANY_LANGUAGE)
        found[lang] = { documents: (found[lang]?.documents ?? 0) + 1, lastAtMs: record.writtenAtMs };
    });
    const more = Object.entries(found).filter(([lang, { documents }]) => documents > (counted[lang]?.documents ?? 0));
    languages = { ...counted, ...Object.fromEntries(more) };
  }
  const commonest = Object.keys(languages).sort((a, b) => languages[b].documents - languages[a].documents);
  const codes = [...new Set([...mined, ...commonest])];
  return {
    total,
    byLanguage: Object.fromEntries(codes.map((lang) => [lang, languages[lang]?.documents ?? 0])),
    lastAt: Object.fromEntries(codes.map((lang) => [lang, timeOf(languages[lang]?.lastAtMs)])),
    uncounted: Math.max(0, total - sumOf(languages)),
  };
}
