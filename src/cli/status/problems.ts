import { noneWorks } from '../../pipeline/run/source-health.js';
import type { Report, StageReport } from '../../pipeline/status/report.js';
import { ageMs, ago, counted, named, overflowNote, someOf, span } from './words.js';

export interface Problem {
  /** A fixed word, for scripts. */
  kind: string;
  message: string;
  /** `all` if nothing can be mined while it lasts; `some` if it would explain a lack of pairs. */
  stops?: 'all' | 'some';
}

export const DAY_MS = 86_400_000;
/** Longer than a restore of a large window, or than the default `extractTimeout`. */
const STALLED_MS = 600_000;

function sourceProblems(report: Report): Problem[] {
  const { sources } = report;
  const problems: Problem[] = [];
  for (const state of ['failing', 'degraded'] as const) {
    const found = sources.filter((source) => source.state === state);
    if (found.length === 0) continue;
    const why =
      found.length === 1
        ? `${found[0].name}: ${found[0].lastError?.message}`
        : someOf(
            found.map(({ name }) => name),
            3,
          );
    if (state === 'failing' && noneWorks(sources))
      problems.push({ kind: 'no-source-works', message: `No source works: ${why}.`, stops: 'all' });
    else {
      const share = `${found.length} of ${counted(sources.length, 'source')} ${found.length === 1 ? 'is' : 'are'}`;
      problems.push({ kind: `sources-${state}`, message: `${share} ${state}: ${why}.` });
    }
  }
  for (const { name, lastError } of sources) {
    if (lastError?.cause === 'gap' && ageMs(report, lastError.at) < DAY_MS)
      problems.push({ kind: 'gap', message: `${name}: ${lastError.message}.` });
  }
  return problems;
}

function stageProblem(report: Report, { name, running, lag, oldestWaitingAt, lastProgressAt }: StageReport): Problem[] {
  if (name === 'sources' || lag === 0) return [];
  const waiting = `${counted(lag, 'record')} ${lag === 1 ? 'waits' : 'wait'} for ${name}`;
  const stops = name === 'learn' && !report.models.some(({ awaitedRound }) => awaitedRound) ? undefined : 'all';
  if (running === false) {
    const how = report.running ? `"paramine run --stages ${name}"` : '"paramine run"';
    return [{ kind: 'stage-not-running', message: `${waiting}, which no process runs. Start ${how}.`, stops }];
  }
  const stillMs = Math.min(ageMs(report, oldestWaitingAt), ageMs(report, lastProgressAt));
  // One that has never committed has only just begun on what was waiting.
  if (stillMs < STALLED_MS || (running && !lastProgressAt)) return [];
  const awaited = name === 'pair' && report.models.find(({ awaitedRound }) => awaitedRound)?.awaitedRound;
  const remedy = awaited
    ? `It waits for round ${awaited} of learning: run the learn stage too, or start once without --learn.`
    : 'See the log of the process that runs it.';
  return [{ kind: 'stage-stalled', message: `${waiting}, which has not moved for ${span(stillMs)}. ${remedy}`, stops }];
}

/** A language that has had no document, or none for two days in which its partner had some. */
function languageProblems(report: Report): Problem[] {
  const { byLanguage, lastAt, uncounted, total } = report.documents;
  if (total === uncounted) return [];
  const lanes = report.models.map(({ languages }) => languages.split('-'));
  const others = Object.entries(byLanguage).filter(([lang, count]) => count > 0 && !lanes.flat().includes(lang));
  const instead =
    others.length > 0
      ? ` Those in ${someOf(
          others.map(([lang]) => named(lang)),
          3,
        )} are not mined.`
      : '';
  return [...new Set(lanes.flat())].flatMap((lang): Problem[] => {
    const partners = lanes.filter((lane) => lane.includes(lang)).flat();
    const isSilent =
      ageMs(report, lastAt[lang]) > Math.min(...partners.map((other) => ageMs(report, lastAt[other]))) + 2 * DAY_MS;
    if (byLanguage[lang] > 0 && !isSilent) return [];
    const message =
      byLanguage[lang] > 0
        ? `The last document in ${named(lang)} came ${ago(report, lastAt[lang])}. Check that language's sources.`
        : `There are no documents in ${named(lang)}${uncounted > 0 ? ' among the latest' : ''}. Add a source or a file in that language.${instead}`;
    return [{ kind: byLanguage[lang] > 0 ? 'language-silent' : 'language-missing', message, stops: 'some' }];
  });
}

function lossProblems(report: Report): Problem[] {
  const recent = report.deadLetters.byReason.filter(({ lastAt }) => ageMs(report, lastAt) < DAY_MS);
  const lost = Object.entries(report.drops).filter(([name]) => /\.(retention|expired)$/.test(name));
  const problems = lost.map(([name, count]) => ({
    kind: 'retention',
    message: `Retention has removed ${counted(count, 'record')} before ${name.split('.')[0]} read them.`,
  }));
  const overflow = overflowNote(report.documents.evictedEarly);
  if (overflow) problems.push({ kind: 'overflow', message: overflow });
  if (recent.length === 0) return problems;
  const message = `${counted(report.deadLetters.total, 'record')} could not be used, some in the last day. "paramine dead-letters" lists them.`;
  return [...problems, { kind: 'dead-letters', message }];
}

/** What is wrong, in the order of the pipeline. */
export function problemsOf(report: Report): Problem[] {
  const stages = report.stages.flatMap((stage) => stageProblem(report, stage));
  // With `run` down every stage is, and one line says it.
  return [
    ...sourceProblems(report),
    ...(report.running === false ? stages.slice(0, 1) : stages),
    ...languageProblems(report),
    ...lossProblems(report),
  ];
}
