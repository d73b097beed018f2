import type { VNode } from 'preact';
import { useSession } from '../session.js';

export function DeliveryCaveat(): VNode {
  return (
    <small>
      {useSession().server.open
        ? 'An open server cannot tell who fetches a profile, so everything stays pending.'
        : 'A fetch does not prove that the radio applied the profile.'}
    </small>
  );
}
