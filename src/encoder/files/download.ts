import { EnvHttpProxyAgent, fetch, type Response } from 'undici';
import { messageOf } from '../../records/errors.js';
import { openWholeFile } from '../../sinks/whole-file.js';
import type { HubSettings } from './hub-settings.js';
import { MODEL_CARD, type OnDownload } from './model-files.js';

function refusalOf({ status, ok, headers }: Response): string | undefined {
  // A proxy's login page would otherwise stay in the cache as the model.
  if (ok) return headers.get('content-type')?.startsWith('text/html') ? 'the hub answered with a web page.' : undefined;
  const answer = `the hub answered ${status}.`;
  if (status === 401 || status === 403) return `${answer} Check the name; a private or gated model needs HF_TOKEN.`;
  return status === 404 ? `${answer} Check the name, and that the model has this file.` : `${answer} Try again later.`;
}

/** Puts one file of a model at `path`, whole or not at all. A card that the hub lacks becomes an empty one. */
export async function download(
  { name, file, path }: { name: string; file: string; path: string },
  { endpoint, token }: HubSettings,
  onDownload?: OnDownload,
): Promise<void> {
  const dispatcher = new EnvHttpProxyAgent();
  const output = await openWholeFile(path);
  try {
    // Unpacked, so that its length is the file's. `fetch` keeps the token from any other host that it is sent on to.
    const headers = { 'accept-encoding': 'identity', ...(token && { authorization: `Bearer ${token}` }) };
    const response = await fetch(`${endpoint}/${name}/resolve/main/${file}`, { headers, dispatcher });
    if (response.status !== 404 || file !== MODEL_CARD) {
      const refusal = refusalOf(response);
      if (refusal) throw new Error(refusal);
      const totalBytes = Number(response.headers.get('content-length')) || undefined;
      let bytes = 0;
      for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
        await output.write(chunk);
        onDownload?.({ file, bytes: (bytes += chunk.length), totalBytes });
      }
    }
    await output.finish();
    await output.publish();
  } catch (error) {
    await output.discard();
    const reason = messageOf((error as Error).cause ?? error) || messageOf(error);
    throw new Error(`Cannot download ${file} of ${name} from ${new URL(endpoint).origin}: ${reason}`, { cause: error });
  } finally {
    await dispatcher.destroy();
  }
}
