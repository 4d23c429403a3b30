import { render } from 'preact';
import { App } from './app.js';
import { takeTokenFromAddress } from './client.js';

takeTokenFromAddress();
addEventListener('hashchange', takeTokenFromAddress);
render(<App />, document.getElementById('app')!);
