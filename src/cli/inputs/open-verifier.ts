import type { OnDownload } from '../../encoder/files/model-files.js';
import type { Verifier } from '../../encoder/verifier.js';
import { warn as warnOnStandardError } from '../messages/language-warnings.js';
import { Progress } from '../messages/progress.js';
import type { EncoderFlags } from '../options/encoder-option.js';
import { type MiningFlags, workersOf } from '../options/mining-options.js';

/** The verifier of `--encoder`. Without that flag there is none, and nothing of it is loaded. */
export async function openVerifier(
  flags: EncoderFlags & Pick<MiningFlags, 'workers'>,
  warn: (message: string) => void = warnOnStandardError,
): Promise<Verifier | undefined> {
  const { encoder } = flags;
  if (encoder === undefined) return undefined;
  const { Verifier } = await import('../../encoder/verifier.js');
  let shown: { file: string; progress: Progress } | undefined;
  const onDownload: OnDownload = ({ file, bytes, totalBytes }) => {
    if (shown?.file !== file) {
      shown?.progress.finish();
      const progress = new Progress(`downloading ${file}`, { total: totalBytes && totalBytes / 1e6, unit: 'MB' });
      if (!shown) progress.note(`Downloading the encoder ${encoder}. It is kept for later runs.`);
      shown = { file, progress };
    }
    shown.progress.update(Math.floor(bytes / 1e6));
  };
  const options = { threads: workersOf(flags), onDownload, warn };
  return Verifier.open(encoder, options).finally(() => shown?.progress.finish());
}
