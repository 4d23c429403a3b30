import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { readDocuments } from '../../dist/sources/read.js';
import { hashText } from '../../dist/text/hash.js';
import { hostOf } from '../../dist/text/site-text.js';
import { measure, median } from '../measure.js';
import { runPeer } from './peers.js';

const ARTICLES_A_DAY = 600_000;
const COPIES = 5;
const middle = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Main text and dates, against trafilatura. The two take turns, and each time is a whole process's. Neither heeds opt-outs. */
export function* pages(data) {
  const [input, theirOut] = [data.input('pages'), join(data.scratch, 'trafilatura.jsonl')];
  const race = (path, count) => {
    const turns = Array.from({ length: count }, () => [
      runPeer(data, 'trafilatura_read.py', path, theirOut).at(-1),
      measure(['read', path, '--kind', 'article', '--ignore-opt-outs', '--out', data.out]).cpuSeconds,
    ]);
    const [theirs, ours] = [0, 1].map((side) => middle(turns.map((turn) => turn[side])));
    return `trafilatura ${theirs.toFixed(2)} s, read ${ours.toFixed(2)} s: ${(theirs / ours).toFixed(1)} times as fast`;
  };
  yield `CPU time on pages: ${race(input, 5)}`;
  for (const [name, path] of Object.entries({ trafilatura: theirOut, 'read --kind article': data.out })) {
    const { f1, precision, recall, dates } = data.score('pages', path);
    yield `${name}: F1 ${f1} (precision ${precision}, recall ${recall}), dates ${dates}%`;
  }
  // Much of so short a run is Node's compiling.
  const longer = join(data.scratch, 'pages.warc.gz');
  for (let copy = 0; copy < COPIES; copy++) appendFileSync(longer, readFileSync(input));
  yield `CPU time on ${COPIES} copies: ${race(longer, 1)}`;
}

const [TITLE, BODY, HEAD, DATE] = ['\0title', '\0body', '\0head', '\0date'];
const lettersOf = (html) => html.replace(/<[^<>]*>|&#?\w+;|[^\p{L}<&]+/gu, '');
const escaped = (text = '') => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

/** The real pages with their stories cut out, where the gold shows that to be nearly whole. */
async function templatesOf(data) {
  const gold = JSON.parse(gunzipSync(readFileSync(join(data.folder, 'sets', 'pages', 'gold.json.gz')))).pages;
  const templates = [];
  for await (const { url, html } of readDocuments([data.input('pages')], {}, console.error)) {
    const story = lettersOf(escaped(gold[url].text));
    let cut = 0;
    const emptied = html
      .replace(/<p(?:\s[^<>]*)?>(?:(?!<p[\s>])[^])*?<\/p>/g, (paragraph) => {
        const letters = lettersOf(paragraph);
        if (letters.length < 20 || !story.includes(letters.slice(0, 40))) return paragraph;
        cut += letters.length;
        return cut === letters.length ? BODY : '';
      })
      .replace(/(<(h1|title)(?:\s[^<>]*)?>)[^]*?<\/\2>/g, `$1${TITLE}</$2>`)
      .replace(
        /<link[^<>]*(?:hreflang|canonical)[^<>]*>|<meta[^<>]*(?:robots|tdm-|:title|:url|description)[^<>]*>/g,
        '',
      )
      .replace(/\d{4}-\d\d-\d\d(?:[T ][\d:.+Z-]+)?(?=")/g, DATE)
      .replace(/<html[^<>]*>/, HEAD)
      .replaceAll('articleBody":', 'otherField":');
    if (cut > 0.9 * story.length && emptied.includes(HEAD)) templates.push(emptied);
  }
  return templates;
}

/** Each article of a set inside a real page, the same for all of a site's. */
export async function writeCrawl(data, set, path) {
  const templates = await templatesOf(data);
  let [articles, bytes] = [0, 0];
  rmSync(path, { force: true });
  for (const { id, url = `https://news.example/${id}`, lang, title, text, publishedAt } of data.documents(set)) {
    const parts = {
      [HEAD]: `<html lang="${lang}"><meta property="article:published_time" content="${publishedAt}">`,
      [DATE]: publishedAt,
      [TITLE]: escaped(title),
      [BODY]: `<p>${escaped(text).split(/\n+/).join('</p><p>')}</p>`,
    };
    const template = templates[(hashText(hostOf(url) ?? '') >>> 0) % templates.length];
    const html = template.replace(/\0(?:title|body|head|date)/g, (gap) => parts[gap]);
    const block = Buffer.from(`HTTP/1.1 200 OK\r\nContent-Type: text/html; charset=utf-8\r\n\r\n${html}`);
    const head = `WARC/1.0\r\nWARC-Type: response\r\nWARC-Target-URI: ${url}\r\nContent-Length: ${block.length}\r\n\r\n`;
    appendFileSync(path, gzipSync(Buffer.concat([Buffer.from(head), block, Buffer.from('\r\n\r\n')])));
    [articles, bytes] = [articles + 1, bytes + block.length];
  }
  return { articles, bytes, templates: templates.length };
}

/** From a WARC to pairs. The real pages hold no translations, so they are given the real articles of `wire-es`. */
export async function* crawl(data) {
  const [set, path] = ['wire-es', join(data.scratch, 'crawl.warc.gz')];
  const { articles, bytes, templates } = await writeCrawl(data, set, path);
  yield `${articles} articles in ${templates} real pages, of ${Math.round(bytes / articles / 1000)} KB on average`;
  for (const [name, input] of Object.entries({ 'the WARC': path, 'plain text': data.input(set) })) {
    const { seconds, cpuSeconds, megabytes } = median(() =>
      measure(['mine', input, '--model', data.model(set), '--out', data.out]),
    );
    const pairs = readFileSync(data.out, 'utf8').split('\n').length - 1;
    const rate = articles / seconds;
    const cost = `${seconds.toFixed(1)} s, ${cpuSeconds.toFixed(1)} s of CPU, ${Math.round(megabytes)} MB`;
    const day = `${(ARTICLES_A_DAY / rate / 3600).toFixed(2)} hours for ${ARTICLES_A_DAY} articles`;
    yield `mine from ${name}: ${pairs} pairs in ${cost}: ${Math.round(rate)} articles a second, ${day}`;
  }
  rmSync(path);
}
