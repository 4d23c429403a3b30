import { InputError } from '../../records/errors.js';
import type { LanguagePair, TextPair } from '../../records/pairs.js';
import { languageCode } from '../../text/language-tag.js';
import type { TextFile } from '../text-file.js';
import { childrenNamed, textOf, xmlElements } from '../xml.js';

/** These hold the original file's formatting codes, not text (TMX 1.4b, section 4). */
const nativeCode = ['bpt', 'ept', 'it', 'ph', 'ut'];

/** Each translation unit as its segments by language, the first variant of a language winning. */
export async function* translationUnits(file: TextFile): AsyncGenerator<Map<string, string>> {
  for await (const unit of xmlElements(file.text, ['tu'])) {
    if (unit.name !== 'tu') continue;
    const segments = new Map<string, string>();
    for (const variant of childrenNamed(unit, 'tuv')) {
      const lang = languageCode(variant.attributes['xml:lang'] ?? variant.attributes.lang ?? '');
      const text = textOf(childrenNamed(variant, 'seg')[0], nativeCode).replace(/\s+/g, ' ').trim();
      if (lang && text && !segments.has(lang)) segments.set(lang, text);
    }
    yield segments;
  }
}

export async function* readTmx(file: TextFile, { source, target }: LanguagePair): AsyncGenerator<TextPair[]> {
  const seen = new Set<string>();
  let found = false;
  for await (const segments of translationUnits(file)) {
    for (const lang of segments.keys()) seen.add(lang);
    if (!segments.has(source) || !segments.has(target)) continue;
    found = true;
    yield [[segments.get(source)!, segments.get(target)!]];
  }
  if (found) return;
  const held = [...seen].slice(0, 20).join(', ') || 'none';
  throw new InputError(`no unit holds both ${source} and ${target} (its languages: ${held}); check --langs`);
}
