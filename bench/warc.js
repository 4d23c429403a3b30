// Reads a crawl repeated to two lengths, through HTML parsing and language detection, on one thread.
// Usage: node bench/warc.js DATA_FOLDER
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { prepareDocument } from '../dist/sources/prepare.js';
import { readDocuments } from '../dist/sources/read.js';

async function measure(path) {
  const languages = ['es', 'en'];
  let [bytes, pages] = [0, 0];
  for await (const input of readDocuments([path], { languages }, console.error)) {
    bytes += Buffer.byteLength(input.html);
    pages += (await prepareDocument(input, { languages })).length;
  }
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const megabytes = bytes / 1e6;
  return {
    pages,
    htmlMegabytes: Math.round(megabytes),
    megabytesPerSecond: Number((megabytes / process.uptime()).toFixed(1)),
    megabytesPerCpuSecond: Number((megabytes / ((userCPUTime + systemCPUTime) / 1e6)).toFixed(1)),
    peakMegabytes: Math.round(maxRSS / 1024),
  };
}

if (process.argv[2] === '--measure') console.log(JSON.stringify(await measure(process.argv[3])));
else if (!process.argv[2]) throw new Error('Give the data folder: node bench/warc.js DATA_FOLDER');
else {
  const crawl = readFileSync(join(process.argv[2], 'sets', 'web-es', 'input.warc.gz'));
  const folder = mkdtempSync(join(tmpdir(), 'paramine-bench-'));
  try {
    const [short, long] = [15, 75].map((copies) => {
      const path = join(folder, `${copies}.warc.gz`);
      for (let i = 0; i < copies; i++) appendFileSync(path, crawl);
      return JSON.parse(execFileSync(process.execPath, [process.argv[1], '--measure', path], { encoding: 'utf8' }));
    });
    console.log(
      JSON.stringify({ short, long, memoryRatio: Number((long.peakMegabytes / short.peakMegabytes).toFixed(2)) }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
