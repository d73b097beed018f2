import type { VNode } from 'preact';
import { TITLES, type Service } from '../../mc/services.js';
import { Notice } from '../controls/notice.js';

/** A lost radio that stays enabled in one service must not look disabled. */
export function OutOfScope({ services }: { readonly services: readonly Service[] }): VNode | null {
  if (services.length === 0) return null;
  return (
    <Notice tone="warning">
      Your sign-in does not cover {services.map((service) => TITLES[service]).join(' and ')}, so any such profiles stay
      as they are.
    </Notice>
  );
}
