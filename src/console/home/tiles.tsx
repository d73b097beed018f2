import type { VNode } from 'preact';
import type { Overview } from '../../http/api/fleet/shapes.js';
import { Tile } from '../controls/count.js';
import { linkToPage } from '../route.js';
import { counted, figure } from '../words.js';

const STORES = { sqlite: 'SQLite', postgres: 'PostgreSQL', memory: 'in memory: lost when the server stops' };

export function Tiles({ overview }: { overview: Overview }): VNode {
  const { profiles, disabled, organisations, findings, subscriptions, store } = overview;
  const found = findings.items.reduce((sum, { documents }) => sum + documents, 0);
  return (
    <div class="tiles">
      <Tile label="Stored profiles" value={figure(profiles)} href={linkToPage('profiles')}>
        in {counted(organisations.filter(({ name }) => name).length, 'organisation')}
      </Tile>
      <Tile label="Disabled" value={figure(disabled)} href={linkToPage('profiles', { status: 'disabled' })}>
        {disabled === 1 ? 'profile' : 'profiles'} out of service
      </Tile>
      <Tile
        label="Open findings"
        value={figure(found)}
        tone={found > 0 ? 'warning' : undefined}
        href={linkToPage('findings')}
      >
        {found > 0 ? `of ${counted(findings.items.length, 'kind')}` : 'nothing to cure'}
      </Tile>
      <Tile
        label="Live subscriptions"
        href={linkToPage('subscriptions')}
        value={subscriptions === null ? 'Off' : figure(subscriptions)}
      >
        {subscriptions === null ? 'this node takes none' : 'told of each change'}
      </Tile>
      <Tile
        label="Store"
        href={linkToPage('documents')}
        value={store.problem ? 'Not ready' : 'Ready'}
        tone={store.problem ? 'danger' : store.kind === 'memory' ? 'warning' : 'good'}
      >
        {STORES[store.kind]}
      </Tile>
    </div>
  );
}
