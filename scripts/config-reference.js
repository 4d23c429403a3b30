// Writes the tables of configuration.md and topics.md in docs/reference/ from the settings' spec and from topics/.
// usage: node scripts/config-reference.js [--check]
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { variableOf } from '../dist/cli/config/settings.js';
import { allSettings } from '../dist/cli/config/stream-settings.js';
import { loadTopics } from '../dist/log/topics.js';

const marker = '<!-- The rest is written by "npm run docs". -->';

function table(header, rows) {
  const line = (cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |\n`;
  return [header, header.map(() => '---'), ...rows].map(line).join('');
}

function settingRow(setting) {
  const [, help, stated] = /^(.*?)(?: \(default: (.*)\))?$/s.exec(setting.help);
  const meaning = setting.secret ? `${help}; only as \`${variableOf(setting)}\`` : help;
  return [`\`${setting.key}\``, setting.default ?? stated ?? '', meaning];
}

function topicRow({ name, doc, key, schema, partitions, scales, retentionDays, kafka }) {
  const kept = retentionDays === null ? (kafka ? 'compacted' : 'for ever') : `${retentionDays} days`;
  const value = schema ? `[${schema}](../../schemas/${schema}.avsc)` : 'JSON';
  return [`\`${name}\``, doc, key, value, scales ? `${partitions}, or \`partitions\`` : partitions, kept];
}

const settings = await allSettings();
const settingTable = (wanted) => table(['key', 'default', 'meaning'], settings.filter(wanted).map(settingRow));
const pages = {
  configuration: `## Keys that are also flags\n\n${settingTable(({ flag }) => flag)}\n## Other keys\n\n${settingTable(({ flag }) => !flag)}`,
  topics: `## The topics\n\n${table(['topic', 'holds', 'key', 'value', 'partitions', 'kept'], loadTopics().map(topicRow))}`,
};

for (const [name, tables] of Object.entries(pages)) {
  const filepath = fileURLToPath(new URL(`../docs/reference/${name}.md`, import.meta.url));
  const before = readFileSync(filepath, 'utf8');
  const after = await format(`${before.split(marker)[0]}${marker}\n\n${tables}`, {
    ...(await resolveConfig(filepath)),
    filepath,
  });
  if (!process.argv.includes('--check')) writeFileSync(filepath, after);
  else if (after !== before) {
    console.error(`docs/reference/${name}.md is out of date. Run "npm run docs".`);
    process.exitCode = 1;
  }
}
