import { render } from 'preact';
import { App } from './app.js';
import { Drafts } from './drafts.js';

const drafts = new Drafts();
addEventListener('beforeunload', (event) => {
  if (drafts.documents.length > 0) event.preventDefault();
});
render(<App drafts={drafts} />, document.getElementById('console') ?? document.body);
