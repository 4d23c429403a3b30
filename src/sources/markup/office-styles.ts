import { withoutGaps } from '../fields/document.js';
import { childrenNamed, type XmlElement } from '../xml.js';

/** The formatting that changes what a text says. */
export interface Look {
  isHidden?: boolean;
  isRaised?: boolean;
  font?: string;
}

/** The elements that define a style, in Word and in OpenDocument. */
export const STYLES = ['w:style', 'style:style'];
/** The programs' own names for the styles of generated lists, which are English in every language. */
const LIST_STYLE = /^((toc|contents|index)( |_20_)?(\d|heading)|table ?of ?(figures|authorities))$/i;
const DEEPEST_STYLE = 20;
/** The signs of the font Symbol from 20 to 7E, and from A0 to E5. A private one stands for those that are not text. */
const SYMBOLS = [
  ' !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_\uf060αβχδεφγηιϕκλµνοπθρστυϖωξψζ{|}∼',
  '€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…\uf0bd\uf0be↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑',
];

export const propertyOf = (element: XmlElement, group: string, name: string): XmlElement | undefined =>
  childrenNamed(element, group).flatMap((properties) => childrenNamed(properties, name))[0];

/** A font of signs draws them for letters, or for the same codes from F000 on. Its pictures come as private characters. */
export function inFont(text: string, font = ''): string {
  if (!/^(symbol$|w[ie][nb]g?dings|mt extra|zapf ?dingbats)/i.test(font)) return text;
  return text.replace(/[!-\xff\uf020-\uf0ff]/g, (char) => {
    const code = char.charCodeAt(0) & 0xff;
    return (/^symbol/i.test(font) && (SYMBOLS[0][code - 0x20] ?? SYMBOLS[1][code - 0xa0])) || '\uf000';
  });
}

/** What a run or a style says itself. */
function ownLook(element: XmlElement): Look {
  const [hidden, alignment, fonts] = ['w:vanish', 'w:vertalign', 'w:rfonts'].map(
    (name) => propertyOf(element, 'w:rpr', name)?.attributes,
  );
  const open = (childrenNamed(element, 'style:text-properties')[0] ?? element).attributes;
  const [display, position] = [open['text:display'], open['style:text-position']];
  const isOff = display === 'none' || open['text:is-hidden'] === 'true';
  return withoutGaps({
    isHidden: hidden
      ? !/^(0|false|off)$/.test(hidden['w:val'] ?? '')
      : isOff || (display === 'true' ? false : undefined),
    isRaised: alignment ? alignment['w:val'] === 'superscript' : position ? /^(super|[1-9])/.test(position) : undefined,
    font: fonts?.['w:ascii'] ?? open['style:font-name']?.replace(/\d$/, ''),
  });
}

/** The styles of a Word or OpenDocument file. */
export class Styles {
  readonly #styles = new Map<string, { name?: string; look: Look; parent?: string }>();

  add(style: XmlElement): void {
    const { attributes } = style;
    const [name, parent] = ['w:name', 'w:basedon'].map((child) => childrenNamed(style, child)[0]?.attributes['w:val']);
    this.#styles.set(attributes['w:styleid'] ?? attributes['style:name'], {
      name,
      look: ownLook(style),
      parent: parent ?? attributes['style:parent-style-name'],
    });
  }

  /** What a paragraph, run, span or section changes in the look of the text around it. */
  lookOf(element: XmlElement): Look {
    const named = propertyOf(element, 'w:ppr', 'w:pstyle') ?? propertyOf(element, 'w:rpr', 'w:rstyle');
    let id: string | undefined = named?.attributes['w:val'] ?? element.attributes['text:style-name'];
    let look = ownLook(element);
    if (id !== undefined && LIST_STYLE.test(this.#styles.get(id)?.name ?? id)) return { isHidden: true };
    for (let depth = 0; id !== undefined && depth < DEEPEST_STYLE; depth++) {
      const style = this.#styles.get(id);
      [look, id] = [{ ...style?.look, ...look }, style?.parent];
    }
    return look;
  }
}
