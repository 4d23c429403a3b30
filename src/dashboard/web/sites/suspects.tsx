import type { VNode } from 'preact';
import type { SuspectedSite } from '../../../records/suspected-site.js';
import type { Suspect } from '../../api.js';
import { counted, duration, webUrl } from '../format.js';
import { addressOf } from '../hooks.js';
import { Card } from '../parts.js';

function Outside({ url, children }: { url: string; children: string }): VNode {
  const href = webUrl(url)?.href;
  return href ? (
    <a href={href} target="_blank" rel="noreferrer">
      {children}
    </a>
  ) : (
    <>{children}</>
  );
}

function Evidence({ articles, translations, delayMinutes, translatedOutlets, example }: SuspectedSite): VNode {
  return (
    <>
      {translations} of {counted(articles, 'article')} translated whole, from {translatedOutlets.join(', ')}. Median
      delay: {duration(delayMinutes * 60_000).replace(/^(?=\D)/, '1 ')}. See{' '}
      <Outside url={example.url}>the latest</Outside> and <Outside url={example.original}>its original</Outside>.
    </>
  );
}

export function Suspects({ sites }: { sites: Suspect[] }): VNode | null {
  const note = (
    <>
      exports leave them out, unless you give <code>--no-exclude-machine-translated</code>
    </>
  );
  return sites.length === 0 ? null : (
    <Card title="Suspected of republishing in machine translation" note={note}>
      <table class="suspects">
        <tbody>
          {sites.map(({ host, pairs, partners, evidence }) => (
            <tr key={host}>
              <td>
                <a href={addressOf('pairs', { site: host })}>{host}</a>
              </td>
              <td>
                {evidence ? (
                  <Evidence {...evidence} />
                ) : (
                  `${counted(pairs, 'pair')}, most with ${partners.join(', ') || 'itself'}.`
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}
