import { render } from 'preact';
import { App } from './app.js';
import { Drafts } from './drafts.js';

const drafts = new Drafts();
// A page cannot tell a reload, which keeps the drafts, from the closing of its tab, which does not.
addEventListener('beforeunload', (event) => {
  if (drafts.wouldBeLost) event.preventDefault();
});
render(<App drafts={drafts} />, document.getElementById('console') ?? document.body);
