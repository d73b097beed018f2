import type { ComponentChildren, VNode } from 'preact';
import { figure } from '../words.js';

/** A figure in a table that leads to its list. */
export function Count({ of, what, href }: { of: number; what: string; href: string }): VNode {
  if (of === 0) return <span class="quiet">0</span>;
  return (
    <a href={href} aria-label={`${figure(of)} ${what}`}>
      {figure(of)}
    </a>
  );
}

interface TileProps {
  readonly label: string;
  readonly value: string;
  readonly tone?: 'good' | 'warning' | 'danger' | undefined;
  readonly href?: string;
  readonly children?: ComponentChildren;
}

/** A figure that stands by itself. */
export function Tile({ label, value, tone, href, children }: TileProps): VNode {
  const look = `card tile ${tone ?? ''}`;
  const content = (
    <>
      <span>{label}</span> <strong>{value}</strong> <small>{children}</small>
    </>
  );
  return href ? (
    <a class={look} href={href}>
      {content}
    </a>
  ) : (
    <div class={look}>{content}</div>
  );
}
