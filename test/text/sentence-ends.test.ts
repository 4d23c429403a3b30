import { describe, expect, test } from 'vitest';
import { splitSentences } from '../../src/text/sentences.js';

const split = (text, lang) => splitSentences(text, lang).map(({ start, end }) => text.slice(start, end));
/** "¦" marks each end. The texts are model-written. */
const check = (lang, marked) =>
  expect(split(marked.replaceAll('¦', ''), lang)).toEqual(marked.split('¦').map((part) => part.trim()));

describe('stops and their stand-ins', () => {
  test.each([
    ['am', 'ዝናብ ዘነበ፡፡¦ መንገዱ ተዘጋ::¦ ባቡሩ መጣ፧¦ አዎ መጣ።'],
    ['ti', 'ዝናብ ዘኒቡ፡፡¦መገዲ ተዓጽዩ።'],
    ['hy', 'Անձրև է գալիս:¦ Ժամը 10:30 է։¦ Նա ասաց. «Գնանք»:¦ Վերջ:'],
    ['el', 'Ήρθε το τρένο;¦ Ναι, ήρθε\u037e¦ Ο κ. Νίκου και ο Δρ. Ράπτης έφυγαν.'],
    ['en', 'It rained; Anna left: She was cold.'],
    ['bo', '༄༅། །ཆར་པ་བབས་སོང་།¦ ཇ་དང་། འོ་མ་ཉོས་སོང་། །¦ཁོང་ནང་ལ་འདུག¦ ང་འགྲོ་གི་ཡིན།'],
    ['hi', 'बारिश हो रही है|¦ हम घर पर हैं |¦ कल आना।'],
    ['bn', 'বৃষ্টি হচ্ছে৷¦ আমরা বাড়িতে আছি৷'],
    ['ur', 'بارش ہو رہی ہے-¦ ہم گھر پر ہیں۔'],
    ['my', 'မိုးရွာသည်၊ လမ်းပိတ်သည်။¦ ရထားလာသည်။'],
    ['km', 'មានស្វាយ ចេក ។ល។ នៅផ្សារ។¦ ភ្លៀងធ្លាក់៕'],
    ['sat', 'ᱫᱟᱜ ᱡᱟᱹᱲᱤ ᱠᱟᱱᱟ ᱾¦ ᱤᱧ ᱚᱲᱟᱜ ᱨᱮ ᱢᱮᱱᱟᱹᱧᱟ ᱾'],
    ['iu', 'ᓯᓚᓗᒃᑐᖅ᙮¦ ᐊᖏᕐᕋᖅᑐᖓ᙮'],
    ['ja', '雨が降った．¦値は３．５だった．'],
    ['zh_Hant', '約翰．史密斯來了。¦他走了。'],
    ['ka', 'წვიმა მოდის.¦ პროფ. გ. ბერიძე სახლშია.¦ მატარებელი მოვიდა?¦ დიახ.'],
  ])('%s: %s', check);
});

describe('a space in Thai and Lao', () => {
  test.each([
    ['th', 'เมื่อวานนี้ฝนตกหนักทั่วทั้งจังหวัด¦ ถนนสายหลักถูกปิดเป็นเวลา 3 ชั่วโมง¦ โรงเรียนทุกแห่งประกาศหยุดเรียน'],
    ['th', 'เมื่อวานนี้ฝนตกหนักทั่วทั้งจังหวัด และถนนสายหลักถูกปิดตลอดทั้งวัน'],
    ['th', 'ผู้ว่าราชการจังหวัดกล่าวเมื่อวานนี้ว่า ถนนสายหลักจะเปิดอีกครั้งในปี พ.ศ. 2570'],
    ['th', 'ตลาดแห่งนี้ขายผลไม้หลายชนิดทั้งมะม่วง กล้วย ส้ม และทุเรียนจากภาคใต้'],
    ['lo', 'ມື້ວານນີ້ຝົນຕົກໜັກທົ່ວທັງແຂວງ¦ ໂຮງຮຽນທຸກແຫ່ງປະກາດພັກການຮຽນ'],
    ['lo', 'ມື້ວານນີ້ຝົນຕົກໜັກທົ່ວທັງແຂວງ ໂຮງຮຽນທຸກແຫ່ງປະກາດພັກການຮຽນ.¦ ຖະໜົນຖືກປິດ.'],
  ])('%s: %s', check);
});

describe('abbreviations outside Latin script', () => {
  test.each([
    ['bn', 'সভায় ড. করিম ও মো. আলী ছিলেন।¦ সভা শেষ।'],
    ['mai', 'आइ पं. झा अएलाह।¦ सभा भेल।'],
    ['mr', 'आज प्रा. जोशी आले.¦ सभा झाली.'],
    ['ta', 'திரு. மு. கண்ணன் வந்தார்.¦ விலை ரூ. 50 ஆகும்.'],
    ['te', 'డా. రావు వచ్చారు.¦ సభ ముగిసింది.'],
    ['am', 'በ2015 ዓ.ም. ትምህርት ቤቱ ተከፈተ።¦ ዝናብ ዘነበ።'],
    ['ru', 'Он приехал 5 янв. 2020 года.¦ Мы ждали.'],
    ['sr_Latn', 'Došao je prof. Jović.¦ Čekali smo.'],
  ])('%s: %s', check);
});

describe('a verb after a quotation', () => {
  test.each([
    ['am', 'መምህሩ "ነገ እንመጣለን።" ብለዋል።¦ "ዝናብ ዘነበ።"¦ መንገዱ ተዘጋ።'],
    ['ko', '그는 "비가 온다." 라고 말했다.¦ 우리는 떠났다.'],
    ['ta', '"மழை பெய்கிறது." என்று அவர் கூறினார்.¦ சாலை மூடப்பட்டது.'],
    ['hi', '"बारिश होगी।" उसने कहा।¦ हम घर गए।'],
    ['zh', '“下雨了。”他说。¦“走吧。”¦他说：“好。”'],
    ['ru', '«Идёт дождь!» — сказал он.¦ Мы ушли.'],
    ['en', '"Is it far?" Anna asked.¦ "No."¦ Tom said that it was near.'],
  ])('%s: %s', check);
});

describe('a note mark after the stop belongs to no sentence', () => {
  test.each(['[1]', '[2][13]', '[a]', '[note 4]', '[citation needed]', '[7]:21', '[^3]', '¹²', '†', '12', '[5]\u200b'])(
    '%s',
    (mark) => expect(split(`It rained.${mark} The road closed.`, 'en')).toEqual(['It rained.', 'The road closed.']),
  );
  test('in Chinese', () => expect(split('下雨了。[1]路封了。[2]', 'zh')).toEqual(['下雨了。', '路封了。']));
  test('but a decimal or a version is none', () => check('en', 'It rose 3.5 Percent in v.2 Beta.'));
});

describe('lines', () => {
  test.each([
    ['en', 'The ferry left the old harbour of\nPort Ellen at noon. It reached\nGlasgow late in the evening.'],
    ['he', 'המעבורת יצאה בצהריים. היא הגיעה אל\nהנמל הישן רק בשעות הערב המאוחרות.'],
    ['en', 'the ferry left the old harbour at\nnoon. it reached the town late in\nthe evening.'],
  ])('a wrapped line goes on: %s', (lang, text) => expect(split(text, lang)).toEqual(text.split(/(?<=\.) /)));
  test.each([
    ['en', 'the ferry left the harbour at noon\n¦it reached the town in the evening\n¦nobody was waiting on the pier'],
    ['en', 'the ferry left at noon .¦ dr. vale was on it .\n¦it rained'],
    ['en', 'Ferry leaves harbour at noon\n¦Council votes for longer pier\n¦Coast road shut until Friday'],
    ['ka', 'წვიმა მოდის მთელ ქალაქში\n¦მატარებელი მოვიდა სადგურში'],
  ])('%s: %s', check);
});

test.each(['\u200f', '\u200e', '\u061c', '\u202c', '\u2069', '\u200c', '\u2060\ufeff'])(
  'an invisible mark hides no sentence end: %j',
  (mark) =>
    expect(split(`${mark}ירד גשם.${mark} "מי ${mark}בא?${mark}" ${mark}הרופא בא.${mark}\nסוף.${mark}`, 'he')).toEqual([
      'ירד גשם.',
      `"מי ${mark}בא?${mark}"`,
      'הרופא בא.',
      'סוף.',
    ]),
);
