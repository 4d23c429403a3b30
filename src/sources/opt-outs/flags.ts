import type { InputDocument } from '../../records/document.js';
import { optOutOfField } from './signals.js';

/** As data sets and news APIs name a record's flag, in lower case and with only its letters. */
const USE = '(ai|aitraining|aitrain|training|tdm)';
const ALLOWS = new RegExp(`^((is)?${USE}allow(ed)?|allows?${USE}|aitrain(ing)?|trainai)$`);
const REFUSES = new RegExp(`^(noai|(is)?${USE}?opt(ed)?out|tdmreserv(ation|ed))$`);
const LIKELY = /ai|tdm|opt|robots|content.?(usage|signal)|^meta(data)?$/i;

const YES = /^(true|t|yes|y|1(\.0)?)$/i;
const NO = /^(false|f|no|n|0(\.0)?)$/i;

/** The field by which a record opts out, at its top or in its `meta` or `metadata`. */
export function optOutOfRecord(record: object, isInner = false): string | undefined {
  for (const [name, value] of Object.entries(record)) {
    if (!LIKELY.test(name) || value == null) continue;
    if (typeof value === 'object') {
      const inner = !isInner && /^meta/i.test(name) && optOutOfRecord(value, true);
      if (inner) return inner;
      continue;
    }
    const [key, said] = [name.toLowerCase().replace(/[^a-z]/g, ''), String(value).slice(0, 1000).trim()];
    if (ALLOWS.test(key) ? NO.test(said) : REFUSES.test(key) && YES.test(said)) return name.trim();
    const signal = optOutOfField(name.replaceAll('_', '-'), said);
    if (signal) return signal;
  }
  return undefined;
}

/** The document with the signal, if there is one, as its `meta.optOut`. */
export function optedOut<T extends InputDocument>(document: T, signal: string | undefined): T {
  return signal ? { ...document, meta: { ...document.meta, optOut: signal } } : document;
}
