/**
 * Abbreviations that a capital or a number usually follows. One that a lower-case word follows needs no entry, and
 * neither does an initial or a dotted form such as "U.S.". Lower-case entries also match with a capital.
 */
const COMMON = 'Mr Mrs Ms Dr Prof St Mt Jr Sr Ing vs ca cf';
const BY_LANGUAGE: Record<string, string> = {
  en: 'Gen Gov Sen Rep Rev Hon Lt Col Maj Capt Sgt Cpl Pvt Adm Brig Cmdr Det Insp Supt Pres Ft Messrs Ven Fr Rt Atty approx',
  de: 'bzw Hr Fr Dipl Mio Mrd Mill inkl sog ggf evtl vgl geb bspw zzgl ehem hl med Co gem lt',
  es: 'Sra Srta Sres Dra Lic Gral Sto Sta Av Avda Dña Ud Uds Mons Arq EE aprox ej',
  fr: 'MM Mme Mmes Mlle Mgr Me Pr Ste av apr env ex',
  it: 'Sig Sigg Dott Avv On Sen Mons',
  pt: 'Sra Dra Eng Exmo Av Sto Sta',
  nl: 'dhr mevr drs ir mr dr bijv',
  ro: 'dl dna dr prof str Sf gen',
  pl: 'dr prof ul im św np tzw gen ks płk inż',
  cs: 'Mgr Bc MUDr JUDr tzv např sv',
  ru: 'ул им проф св акад ген пос стр рис',
  uk: 'вул ім проф св',
  tr: 'Doç Av Sn',
  hi: 'डॉ प्रो',
};
/** These are words too ("He said no."), so they count only before a number. */
const BEFORE_NUMBER =
  'no nos nr art abs fig vol pp pág núm tel ch cap rs bd jan feb mar apr jun jul aug sep sept oct okt nov dec dez';

const lists = new Map<string, Set<string>>();
const beforeNumber = new Set(BEFORE_NUMBER.split(' '));

export function isAbbreviation(word: string, lang: string, numberFollows: boolean): boolean {
  const key = Object.hasOwn(BY_LANGUAGE, lang) ? lang : '';
  let list = lists.get(key);
  if (!list) lists.set(key, (list = new Set(`${COMMON} ${BY_LANGUAGE[key] ?? ''}`.trim().split(' '))));
  const lower = word.toLowerCase();
  return list.has(word) || list.has(lower) || (numberFollows && beforeNumber.has(lower));
}

/** Languages that write "3rd" as "3.". */
export const DOTTED_ORDINALS = new Set('de da no nb nn fi et lv cs sk pl sl hr sr bs hu tr is lb'.split(' '));
