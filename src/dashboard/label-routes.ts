import type { FastifyInstance } from 'fastify';
import { InputError } from '../records/errors.js';
import { LABELS_VERSION, type Correction } from '../records/labels.js';
import { documentsToAlign, savedAlignment, versionOf } from './aligning.js';
import { isSameAlignment, sides } from './api.js';
import type { AlignmentSave, GivenVerdict, JudgementSave, SavedAlignment } from './api.js';
import type { Feed } from './feed.js';
import { pairIn, refusal } from './fields.js';
import type { LabelFile } from './label-file.js';
import { givenTo } from './standing.js';

const CONFLICT = 409;

const stamp = (type: string): object => ({ version: LABELS_VERSION, type, at: new Date().toISOString() });
const isSame = (a?: Correction, b?: Correction): boolean => sides.every((side) => a?.[side] === b?.[side]);

async function judge(feed: Feed, labels: LabelFile, body: JudgementSave): Promise<GivenVerdict> {
  const pair = pairIn(body, feed, labels);
  const given = givenTo(pair, labels.verdicts);
  const standing = given.isAligned ? undefined : given.correction;
  const isKept = body.correction === undefined && body.verdict !== null;
  const correction = isKept ? standing : (body.correction ?? undefined);
  if (standing && !isSame(standing, correction) && !isSame(standing, body.seen))
    throw refusal(CONFLICT, 'This pair has been corrected elsewhere meanwhile.', given);
  // A pair that was once drawn at random stays in the sample, wherever it is judged again.
  const earlier = labels.judgementOf(pair.id);
  const picked = (body.picked === true && (!earlier || earlier.picked)) || undefined;
  await labels.save({ ...stamp('judgement'), pair, verdict: body.verdict, correction, picked });
  return givenTo(pair, labels.verdicts);
}

async function align(feed: Feed, labels: LabelFile, body: AlignmentSave): Promise<SavedAlignment> {
  const pair = pairIn(body, feed, labels);
  const documents = await documentsToAlign(feed, labels, pair);
  if (!documents) throw new InputError(feed.remedy);
  if (body.version !== versionOf(documents))
    throw new InputError('A newer version of a document has come. Reload the page to align that.');
  if (!Array.isArray(body.seen?.links)) throw new InputError('"seen" must be the alignment that was last read.');
  const saved = (): SavedAlignment => savedAlignment(feed, labels, pair, documents);
  if (!isSameAlignment(body.seen, labels.alignmentOf(pair) ?? { links: [], complete: false }))
    throw refusal(CONFLICT, 'These documents have been aligned elsewhere meanwhile.', saved());
  await labels.save({ ...stamp('alignment'), complete: body.complete, links: body.links, ...documents });
  return saved();
}

/** A page says what it has `seen`. If that no longer stands, nothing is overwritten, and it is told what does. */
export function addLabelRoutes(
  api: FastifyInstance,
  feed: Feed,
  openLabels: () => Promise<LabelFile>,
  onLabel?: () => Promise<void>,
): void {
  let turn: Promise<unknown> = Promise.resolve();
  const post = <Body>(path: string, write: (feed: Feed, labels: LabelFile, body: Body) => Promise<object>): void =>
    void api.post(path, async ({ body }) => {
      // One at a time, so that no label comes between another's check and its write.
      const written = turn.then(async () => write(feed, await openLabels(), body as Body));
      turn = written.catch(() => {});
      const answer = await written;
      await onLabel?.();
      return answer;
    });
  post('/api/judgement', judge);
  post('/api/alignment', align);
}
