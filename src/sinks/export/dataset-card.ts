import { hash } from 'node:crypto';
import { lstat, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { stringify } from 'yaml';
import type { SelectionSettings } from '../../clean/settings.js';
import { wilsonInterval } from '../../eval/measures.js';
import type { Judgement } from '../../records/labels.js';
import type { Tally } from '../../records/tally.js';
import { formatCount, percent } from '../../text/format-count.js';
import { baseLanguage, languagePairName, named } from '../../text/language-tag.js';
import { oneLine } from '../one-line.js';
import { writeAtomically } from './durable.js';
import type { ExportFolder } from './folder.js';
import { loadingOf } from './loading.js';
import { failedFilter, type Manifest } from './manifest.js';

const MOST_ROWS = 25;
/** The last line holds a hash of the rest, which tells a card that nobody has touched. */
const SEAL = /<!-- Paramine rewrites this file until you edit it\. (\w+) -->\n$/;
const hashOf = (text: string): string => hash('sha256', text).slice(0, 16);

/** A site's own words must stay words, in Markdown and in the HTML that is made of it. */
const plain = (text: string): string => oneLine(text).replace(/[\\`*_<>[\]|&]/g, '\\$&');
const sum = (counts: number[]): number => counts.reduce((a, b) => a + b, 0);
const table = (head: string[], rows: string[][]): string =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function merged(tallies: Tally[]): [name: string, count: number][] {
  const counts = new Map<string, number>();
  for (const [name, count] of tallies.flatMap((tally) => Object.entries(tally)))
    counts.set(name, (counts.get(name) ?? 0) + count);
  return [...counts].sort(([, a], [, b]) => b - a);
}

function shares(what: string, tallies: Tally[], total: number, rest: string): string {
  const rows = merged(tallies).slice(0, MOST_ROWS);
  const left = total - sum(rows.map(([, count]) => count));
  if (left > 0) rows.push([rows.length < MOST_ROWS ? rest : `other, or ${rest}`, left]);
  return table(
    [what, 'count', 'share'],
    rows.map(([name, count]) => [plain(name), formatCount(count), percent(count / total)]),
  );
}

/** The selection in words. It names no path and no host, since a card is made to be published. */
export function describeSelection(settings: Partial<SelectionSettings>): string[] {
  const { ignoreOptOuts, excludeMachineTranslated, mask = [], exclusions, excludedHosts = [], dropPartial } = settings;
  return [
    `Text whose publisher has opted out of mining or training is ${ignoreOptOuts ? 'kept, and flagged' : 'left out'}.`,
    `Marked or suspected machine translation is ${excludeMachineTranslated ? 'left out' : 'kept, and flagged'}.`,
    `Masked on export: ${mask.join(', ') || 'nothing'}.`,
    exclusions ? 'The sentences of test sets are left out.' : 'The export was given no test set.',
    `Sites left out by name: ${excludedHosts.length}.`,
    `Pairs judged ${dropPartial ? 'wrong or partial' : 'wrong'}, and retracted documents, are left out.`,
  ];
}

/** Hugging Face's name for a Creative Commons licence that is given by its name or address. */
function licenseId(license: string): string {
  if (/^cc0|creativecommons\.org\/publicdomain\/zero/i.test(license)) return 'cc0-1.0';
  const [, terms] =
    /^(?:cc[ -]|https?:\/\/creativecommons\.org\/licenses\/)(by(?:-nc)?(?:-sa|-nd)?)[ /-]4\.0/i.exec(license) ?? [];
  return terms ? `cc-${terms.toLowerCase()}-4.0` : 'other';
}

function sizeCategory(rows: number): string {
  const bounds = ['1K', '10K', '100K', '1M', '10M', '100M', '1B', '10B'];
  const at = String(rows).length - 4;
  return at < 0 ? 'n<1K' : `${bounds[at]}<n<${bounds[at + 1]}`;
}

function precision({ settings, shards }: Manifest, sample: Judgement[]): string {
  const names = new Set(shards.map(({ languages }) => languagePairName(languages)));
  const rows = [...names].flatMap((name) => {
    const judged = sample.filter(
      ({ pair }) => `${pair.source.lang}-${pair.target.lang}` === name && !failedFilter(pair, settings),
    );
    const right = judged.filter(({ verdict }) => verdict === 'parallel').length;
    if (judged.length === 0) return [];
    const interval = wilsonInterval(right, judged.length).map(percent).join(' to ');
    return [[name, formatCount(judged.length), formatCount(right), percent(right / judged.length), interval]];
  });
  if (rows.length === 0) return 'Not measured: no pair that was drawn at random has been judged.';
  const note =
    'These are verdicts on mined pairs that pass the filters, before the faulty ones were left out. They give the precision of the rest only if they were drawn at random.';
  return `${table(['language pair', 'judged', 'parallel', 'precision', '95% interval'], rows)}\n\n${note}`;
}

function cardOf(folder: string, manifest: Manifest, sample: Judgement[]): string {
  const { settings, shards, pairs, dropped, contents = {}, selections = [] } = manifest;
  const all = Object.values(contents);
  const described = sum(all.map((some) => some.pairs));
  const languages = [...new Set(shards.flatMap(({ languages }) => [languages.source, languages.target]))];
  const licenses = merged(all.map((some) => some.licenses));
  const isLicensed = pairs > 0 && sum(licenses.map(([, count]) => count)) === 2 * pairs;
  const header = {
    language: [...new Set(languages.map(baseLanguage))],
    license: isLicensed ? [...new Set(licenses.map(([name]) => licenseId(name)))] : ['unknown'],
    task_categories: ['translation'],
    size_categories: [sizeCategory(settings.bothDirections ? 2 * pairs : pairs)],
    tags: ['paramine'],
    ...loadingOf(folder, manifest),
  };
  const sizes = [...new Set(shards.map(({ languages }) => languagePairName(languages)))].map((name) => {
    const own = shards.filter(({ languages }) => languagePairName(languages) === name);
    const [train, heldout] = ['train', 'heldout'].map((split) =>
      sum(own.map((shard) => (shard.split === split ? shard.pairs : 0))),
    );
    const { words, days } = contents[name] ?? {};
    return [
      name,
      formatCount(train),
      formatCount(heldout),
      words?.map(formatCount).join(' and ') ?? '',
      days?.join(' to ') ?? 'unknown',
    ];
  });
  const listed = (tallies: Tally[]): string =>
    merged(tallies)
      .map(([name, count]) => `${plain(name)} ${formatCount(count)}`)
      .join(', ') || 'none';
  const filters = [
    `Least score on export: ${settings.minScore}. Kinds: ${settings.kinds.join(', ') || 'all'}. Origins: ${settings.origins.join(', ') || 'all'}.`,
    `Stories held out for validation: ${percent(settings.heldOutShare)}.`,
    ...selections,
    `Pairs that the export left out: ${listed([dropped])}.`,
    `Flags of the pairs that it kept: ${listed(all.map((some) => some.flags))}.`,
  ];
  return [
    // As YAML 1.1, in which Norwegian's `no` needs quotes.
    `---\n${stringify(header, { version: '1.1', aliasDuplicateObjects: false })}---`,
    `# Parallel text${languages.length > 0 ? ` in ${new Intl.ListFormat('en').format(languages.map(named))}` : ''}`,
    `${formatCount(pairs)} pairs, mined by Paramine, in the format \`${settings.format}\`. ` +
      (settings.bothDirections ? 'Each is written in both directions. ' : '') +
      `By kind: ${listed(shards.map(({ kinds }) => kinds))}. \`manifest.json\` lists the shards; any that were deleted still count here.`,
    table(['language pair', 'training pairs', 'held-out pairs', 'words', 'published'], sizes),
    ...(described < pairs
      ? [
          `The first ${formatCount(pairs - described)} pairs are not counted in the words, dates, sites, licences and flags.`,
        ]
      : []),
    `Pairs whose original language is known: ${listed(all.map((some) => some.originals))}.`,
    '## Sites',
    'Each side of a pair counts once.',
    shares(
      'site',
      all.map((some) => some.sites),
      2 * described,
      'no address',
    ),
    '## Licences',
    'As the documents declare them. Text that declares none is not free to use for that.',
    shares(
      'licence',
      all.map((some) => some.licenses),
      2 * described,
      'none declared',
    ),
    '## Opt-outs and filters',
    'These are the settings of the export. Where two lines disagree, each held for some of the shards.',
    filters.map((line) => `- ${line}`).join('\n'),
    '## Models',
    shares(
      'model',
      shards.map(({ models }) => models),
      pairs,
      'unknown',
    ),
    '## Precision',
    precision(manifest, sample),
    '',
  ].join('\n\n');
}

/** Writes the folder's README.md. If the user has written or edited that, the card goes to the work folder. */
export async function writeDatasetCard(
  { path, workPath, manifest }: ExportFolder,
  sample: Judgement[] = [],
): Promise<void> {
  const readme = join(path, 'README.md');
  const found = await lstat(readme).catch(() => undefined);
  const old = found?.isFile() ? await readFile(readme, 'utf8').catch(() => '') : '';
  const isOurs = !found || SEAL.exec(old)?.[1] === hashOf(old.replace(SEAL, ''));
  const card = cardOf(path, manifest, sample);
  const sealed = `${card}<!-- Paramine rewrites this file until you edit it. ${hashOf(card)} -->\n`;
  if (sealed !== old) await writeAtomically(isOurs ? readme : join(workPath, 'README.md'), sealed);
}
