import { extractPairs } from '../../src/extract/extract.js';
import { defaultExtractSettings } from '../../src/extract/settings.js';
import { trainModel } from '../../src/learn/train.js';
import { CorpusBuilder } from '../../src/model/train/corpus.js';
import { countInto } from '../../src/records/tally.js';

/** A model-written word list. */
const SPANISH = `el=the la=the los=the las=the un=a una=a de=of en=in y=and que=that para=for con=with por=by a=to no=not es=is se=itself
  ayuntamiento=council aprobó=approved nuevo=new nueva=new presupuesto=budget escuelas=schools ciudad=city alcalde=mayor dijo=said
  puente=bridge río=river abrirá=open verano=summer obreros=workers empezaron=began obras=works ayer=yesterday lluvia=rain fuerte=heavy
  inundó=flooded calles=streets barrio=district viejo=old vecinos=neighbours pidieron=asked ayuda=help gobierno=government
  ministro=minister visitó=visited hospital=hospital mañana=morning durante=during según=according policía=police informe=report
  publicado=published periódico=newspaper familias=families ahorra=saves cada=each familia=family año=year dinero=money viene=comes
  banco=bank incendio=fire destruyó=destroyed casas=houses empresa=company ganó=earned oposición=opposition apoya=supports apoya=support
  plan=plan reunión=meeting será=be días=days semanas=weeks dura=lasts rechaza=rejects museo=museum cierra=closes puertas=doors
  tormenta=storm cortó=cut carretera=road norte=north trenes=trains circulan=run retraso=delay lea=read también=also
  aceptar=accept galletas=cookies usamos=use mejorar=improve sitio=site este=this portavoz=spokesman añadió=added obstante=however`;

export async function wordListModel(words = SPANISH, source = 'es', target = 'en') {
  const builder = new CorpusBuilder();
  for (const entry of words.split(/\s+/)) for (let n = 0; n < 8; n++) builder.add(entry.split('='), true);
  return trainModel({ source, target }, builder.finish());
}

/** Three plain translations, which stand before the sentence under test. */
export const AROUND = [
  [
    'El ayuntamiento aprobó un nuevo presupuesto para las escuelas.',
    'The council approved a new budget for the schools.',
  ],
  [
    'El ministro visitó el hospital de la ciudad durante la mañana.',
    'The minister visited the hospital of the city during the morning.',
  ],
  ['La tormenta cortó la carretera en el norte de la ciudad.', 'The storm cut the road in the north of the city.'],
];

/** What is mined of two linked articles, but for the sentences around, as `[kind, source, target]`; and what is counted. */
export function mined(model, texts, { settings = {}, more = [{}, {}] } = {}) {
  const [source, target] = ['es', 'en'].map((lang, side) => ({
    id: lang,
    kind: 'article',
    lang,
    text: [...AROUND.map((pair) => pair[side]), texts[side]].join(' '),
    ...more[side],
  }));
  const tally = {};
  const pair = { source, target, score: 1, via: 'link', signals: {} };
  const all = extractPairs(model, pair, { ...defaultExtractSettings, ...settings }, countInto(tally));
  const own = all.filter((found) => !AROUND.some(([text]) => text === found.source.text));
  return { all, tally, pairs: own.map((found) => [found.kind, found.source.text, found.target.text]) };
}
