import { Pattern, pattern } from '../pattern.js';

/** How far a reporting clause may reach. */
const REACH = 60;

/** Particles and verbs that tie a quotation to the rest of its sentence, in scripts where no small letter shows it. */
const QUOTATIVES = [
  'ብለ ብሎ ብላ ብሏ ሲሉ ሲል ስትል በማለት የሚል የሚሉ ያሉት ኢሉ ኢላ ኢሎም ክብል', // Amharic, Tigrinya
  '라고 이라고 라며 이라며 라는 이라는 라면서 하고 하며', // Korean
  'என்று என்ற எனக் எனத் எனவும் என்கிற', // Tamil
  'అని అన్నా అంటూ ಎಂದು ಎಂದರು ಎಂದ ಎಂಬ എന്ന', // Telugu, Kannada, Malayalam
  'යැයි යනුවෙන් කියා කියලා', // Sinhala
  'भन्दै भनेर भनी म्हणाले कहकर कहते বলে', // Nepali, Marathi, Hindi, Bengali
  'ဟု လို့ ဆို ཞེས ཅེས ཤེས ཟེར', // Burmese, Tibetan
];
const WHOLE_WORDS = 'አሉ አለ አለች አሉት 고 며 என असे असं असा अशी એમ તેમ એવું';
const QUOTATIVE = new Pattern(
  `^ ?(?:${QUOTATIVES.join(' ').replaceAll(' ', '|')}|(?:${WHOLE_WORDS.replaceAll(' ', '|')})(?![\\p{L}\\p{M}]))`,
);

/** A short clause that is only a speaker and a verb of saying, and that brings in no further quotation. */
const CLAUSES = [
  pattern`^ (?:(?:\p{Lu}[\p{L}'’-]*|Mr\.|Mrs\.|Ms\.|Dr\.) ){1,3}(?:said|asked|replied|added|shouted|cried|wrote|tweeted)\.`,
  pattern`^[\p{sc=Han}·]{1,12}(?:说|說|说道|說道|问|問|问道|問道|答道|表示|补充道|補充道|写道|寫道)。`,
  pattern`^ ?(?:[\p{L}\p{M}]+ ){1,4}(?:कहा|पूछा|बोले|बोला|बोली|भने|भनिन्|বললেন|বলেন|ਕਿਹਾ|કહ્યું|کہا|پوچھا|گفت|پرسید) ?[।۔.|]`,
  pattern`^ ?(?:[—–-] ?)?(?:თქვა|განაცხადა|ამბობს|აღნიშნა|იკითხა|წერს|אמר|אמרה|שאל|שאלה|הוסיף|הוסיפה)(?: \p{L}+){0,4}\.`,
];

/** Whether the words after a closing quotation mark say who spoke, and so belong to the quotation's sentence. */
export function reportsQuotation(text: string, after: number): boolean {
  const next = text.slice(after, after + REACH);
  return QUOTATIVE.test(next) || CLAUSES.some((clause) => clause.test(next));
}
