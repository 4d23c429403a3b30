import js from '@eslint/js';
import tseslint from 'typescript-eslint';

/** What each folder of src/ may import. Anything else is a lint error, so imports run one way. */
const algorithms = ['records', 'text', 'model'];
const layers = {
  records: [],
  text: ['records'],
  model: ['records', 'text'],
  pair: algorithms,
  extract: algorithms,
  clean: algorithms,
  eval: algorithms,
  glossary: [...algorithms, 'clean'],
  learn: [...algorithms, 'pair', 'extract', 'clean'],
  log: ['records'],
  sources: ['records', 'text'],
  sinks: ['records', 'text', 'log', 'clean', 'eval', 'glossary'],
  dashboard: [...algorithms, 'clean', 'eval', 'sources', 'sinks'],
  encoder: [...algorithms, 'extract', 'sinks'],
  pipeline: [...algorithms, 'pair', 'extract', 'clean', 'learn', 'log', 'sources', 'sinks', 'encoder', 'glossary'],
};
const pure = ['records', 'text', 'model', 'pair', 'extract', 'clean', 'eval', 'learn', 'glossary'];

function importRules(folder, allowed) {
  const others = [...Object.keys(layers), 'cli'].filter((name) => name !== folder && !allowed.includes(name));
  const patterns = [{ regex: `^(\\.\\./)+(${others.join('|')})/`, message: `${folder}/ may not import this layer.` }];
  if (folder !== 'log') patterns.push({ regex: '^kafkajs', message: 'Kafka stays inside log/kafka/.' });
  if (pure.includes(folder)) {
    patterns.push({ regex: '^(rxjs|node:fs)', message: 'Algorithms import neither RxJS nor the file system.' });
  }
  return { files: [`src/${folder}/**/*.{ts,tsx}`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default tseslint.config(
  { ignores: ['dist', '.cache', 'test/fixtures'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { 'no-undef': 'off' } },
  { files: ['src/**/*.{ts,tsx}'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  Object.entries(layers).map(([folder, allowed]) => importRules(folder, allowed)),
);
