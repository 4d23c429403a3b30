import { type Both, both, type Model, type Side } from '../../model/model.js';
import { baseLanguage } from '../../text/language-tag.js';
import { stemKey } from '../../text/stem.js';
import { formsOf, type IntlWords, intlWordsOf, type Named } from './intl-words.js';
import { NUMBER_WORDS, SPELT_VALUES } from './number-words.js';

export const KEY_LETTERS = 4;

function numberWords(lang: string): Named[] {
  return (NUMBER_WORDS[lang]?.split('|') ?? []).flatMap((words, at) =>
    words.split('/').map((word): Named => ({ kind: 'number', value: SPELT_VALUES[at], forms: formsOf(word) })),
  );
}

/** One language's words for countries, dates, numbers and money. */
class Vocabulary {
  /** By the first letters of the first word, so that an inflected name is found too. Longest first. */
  readonly named = new Map<string, Named[]>();
  /** Whether `named` holds its words for numbers. */
  readonly spellsNumbers: boolean;
  readonly scales: IntlWords['scales'];
  private currencies: Map<string, string[]> | undefined;
  private numbersByStem: Map<number, Named> | undefined;

  constructor(
    lang: string,
    private readonly words: IntlWords,
  ) {
    this.spellsNumbers = lang in NUMBER_WORDS;
    this.scales = words.scales;
    for (const entry of [...words.names, ...numberWords(lang)]) {
      const key = entry.forms[0].slice(0, KEY_LETTERS);
      this.named.set(key, [...(this.named.get(key) ?? []), entry]);
    }
    for (const entries of this.named.values())
      entries.sort((a, b) => b.forms.join(' ').length - a.forms.join(' ').length);
  }

  /** The currencies that a sign, a code or a word of a name may stand for. */
  currenciesOf(form: string): string[] | undefined {
    return (this.currencies ??= new Map(this.words.currencies)).get(form);
  }

  numberWithStem(stem: number): Named | undefined {
    if (!this.numbersByStem) {
      const numbers = [...this.named.values()].flat().filter(({ kind }) => kind === 'number');
      const stems = numbers.map(({ forms }) => stemKey(forms[0]));
      // Where two numbers share a stem, as "seven" and "seventy" do, the lexicon cannot tell which is meant.
      const isOwn = (at: number): boolean => stems.indexOf(stems[at]) === stems.lastIndexOf(stems[at]);
      this.numbersByStem = new Map(numbers.flatMap((named, at) => (isOwn(at) ? [[stems[at], named]] : [])));
    }
    return this.numbersByStem.get(stem);
  }
}

const byModel = new WeakMap<Model, Both<Vocabulary>>();

/** `train` stores `intlWords`, since asking `Intl` takes each thread a tenth of a second. Other models ask. */
export function vocabularyOf(model: Model, side: Side): Vocabulary {
  if (!byModel.has(model)) {
    const stored = model.parts.data.intlWords as Record<string, IntlWords> | undefined;
    const languages = [model.languages.source, model.languages.target].map(baseLanguage);
    byModel.set(
      model,
      both((at) => new Vocabulary(languages[at], stored?.[languages[at]] ?? intlWordsOf(languages[at]))),
    );
  }
  return byModel.get(model)![side];
}
