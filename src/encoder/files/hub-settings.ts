import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export interface HubSettings {
  endpoint: string;
  token?: string;
  isOffline: boolean;
  /** Where our downloads go. */
  cache: string;
  /** That of Hugging Face's own clients, which we only read. */
  sharedCache: string;
}

/** The variables of Hugging Face's own clients, with their defaults. */
export function hubSettingsOf(environment: NodeJS.ProcessEnv): HubSettings {
  const home = environment.HF_HOME || join(environment.XDG_CACHE_HOME || join(homedir(), '.cache'), 'huggingface');
  const tokenFile = join(home, 'token');
  return {
    endpoint: (environment.HF_ENDPOINT || 'https://huggingface.co').replace(/\/+$/, ''),
    token: environment.HF_TOKEN || (existsSync(tokenFile) ? readFileSync(tokenFile, 'utf8').trim() : undefined),
    isOffline: /^(1|on|yes|true)$/i.test(environment.HF_HUB_OFFLINE ?? ''),
    cache: join(home, 'paramine'),
    sharedCache: environment.HF_HUB_CACHE || join(home, 'hub'),
  };
}
