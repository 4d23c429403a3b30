import { generatedNews } from './generated-news.js';

const news = [...generatedNews({ stories: 24 })];
const storyOf = ({ id }) => Number(id.split('-')[1]);
/** The English of every fourth story comes only after the upgrade. */
const isLate = (document) => document.lang === 'en' && storyOf(document) % 4 === 3;
const part = (from, to) =>
  news.filter((document) => storyOf(document) >= from && storyOf(document) < to && !isLate(document));

/** What the first release ingested, and the stages that it then ran: so each topic is left with records unread. */
export const beforeUpgrade = [
  [part(0, 4), 'prepare,pair,extract,dedup'],
  [part(4, 8), 'prepare,pair,extract'],
  [part(8, 12), 'prepare,pair'],
  [part(12, 16), 'prepare'],
  [part(16, 20), undefined],
];
export const afterUpgrade = news.filter((document) => isLate(document) || storyOf(document) >= 20);
