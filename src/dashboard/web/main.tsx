import { render } from 'preact';
import { App } from './app.js';
import { takeTokenFromAddress } from './client.js';
import { draftNames } from './drafts.js';

takeTokenFromAddress();
addEventListener('hashchange', takeTokenFromAddress);
addEventListener('beforeunload', (event) => draftNames().length > 0 && event.preventDefault());
// The second click of a double click, or a key held on a button, would act on a pair that nobody has read yet.
for (const type of ['click', 'keydown'] as const) {
  const dropRepeat = (event: MouseEvent | KeyboardEvent): void => {
    const isRepeat = event instanceof KeyboardEvent ? event.repeat && event.key === 'Enter' : event.detail > 1;
    if (!isRepeat || !(event.target as Element).closest('.actions button:not(.repeats)')) return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener(type, dropRepeat, { capture: true });
}
render(<App />, document.getElementById('app')!);
