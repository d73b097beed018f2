import type { VNode } from 'preact';

interface Fact {
  readonly label: string;
  readonly value: string | null | undefined;
}

/** Those without a value are left out. */
export function Facts({ facts }: { facts: readonly Fact[] }): VNode {
  return (
    <dl class="facts">
      {facts
        .filter(({ value }) => value)
        .map(({ label, value }) => (
          <>
            <dt>{label}</dt>
            <dd>
              <bdi>{value}</bdi>
            </dd>
          </>
        ))}
    </dl>
  );
}

/** The small print under a group, a contact or a target. */
export function Details({ of }: { of: readonly (string | false | null | undefined)[] }): VNode | null {
  const stated = of.filter(Boolean);
  return stated.length > 0 ? <small>{stated.join(' · ')}</small> : null;
}
