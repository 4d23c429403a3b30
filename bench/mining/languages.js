// Every language of an input at once, with no seed.
import { resolve } from 'node:path';
import { measure } from '../measure.js';

/** A set, its pattern, and the language pairs that a build without patterns is given in its place. */
const ROWS = [
  ['world', '*-en', 'es-en fr-en pt-en it-en ca-en'],
  ['newsroom-ch', '*-*', 'de-fr de-it de-en fr-it fr-en it-en'],
  ['first-day', '*-*', 'hi-en ja-en ru-en sw-en tr-en am-en vi-en fi-en hi-ja ru-sw tr-am vi-fi'],
];

function figuresOf({ f1, sentences, fragments, ...rest }) {
  if (sentences)
    return `precision ${sentences.precision}, ${sentences.parallel_words + fragments.parallel_words} parallel words`;
  const precisions = Object.values(rest).flatMap(({ precision }) => precision ?? []);
  return `mean F1 ${f1}, least precision ${Math.min(...precisions)}`;
}

/** With `--release`, that build mines each set too. */
export function* languages(data) {
  yield* ['| set | build | CPU time | memory | score |', '|---|---|---|---|---|'];
  for (const [set, pattern, pairs] of ROWS) {
    const builds = [[`this, with '${pattern}'`, [pattern]]];
    if (data.release) builds.push(['release', pairs.split(' '), resolve(data.release)]);
    for (const [build, langs, program] of builds) {
      const flags = [...langs.flatMap((pair) => ['--langs', pair]), '--workers', '1', '--out', data.out];
      const { cpuSeconds, megabytes } = measure(['mine', data.input(set), ...flags], program);
      yield `| ${set} | ${build} | ${cpuSeconds.toFixed(0)} s | ${megabytes.toFixed(0)} MB | ${figuresOf(data.score(set))} |`;
    }
  }
}
