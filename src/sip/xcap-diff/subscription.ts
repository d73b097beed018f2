import type { Logger } from 'pino';
import { codeOf, messageOf } from '../../runtime/errors.js';
import type { Address } from '../../xcap/address.js';
import { requestIn, type Dialog } from '../dialog.js';
import type { Send } from '../endpoint.js';
import { NO_BODY, type Header, type Request } from '../message/message.js';
import type { SipSettings } from '../settings.js';
import { DIFF_TYPE, diffDocument, type Report } from './diff-document.js';
import type { Terms } from './terms.js';
import { Watch } from './watch.js';

const RETRY_MS = 1000;
// What a datagram holds beside the headers.
const DATAGRAM_BODY_BYTES = 60_000;

/** RFC 6665 §4.1.3. */
export type Reason = 'timeout' | 'deactivated' | 'rejected';

export interface SubscriptionParts {
  readonly settings: SipSettings;
  readonly log: Logger;
  readonly xcapRoot: (localHost: string) => string;
  /** Called once, when nothing more will be sent. */
  readonly onGone: (subscription: Subscription) => void;
}

/** Sends the NOTIFYs of one dialog, one at a time (RFC 5875 §4.7). */
export class Subscription {
  #terms: Terms;
  /** Absent once the subscriber is to learn no more. */
  #watch: Watch | undefined;
  #ending: Reason | undefined;
  #sequence = 0;
  #isBusy = false;
  #isOver = false;
  #quietUntil = 0;
  #retryAt = 0;
  #expiry: NodeJS.Timeout | undefined;
  #pause: NodeJS.Timeout | undefined;

  constructor(
    terms: Terms,
    private readonly send: Send,
    private readonly parts: SubscriptionParts,
  ) {
    this.#terms = terms;
  }

  get terms(): Terms {
    return this.#terms;
  }

  get isActive(): boolean {
    return this.#ending === undefined;
  }

  /** After each SUBSCRIBE, the first too: sends the full state. */
  renew(terms: Terms): void {
    this.#terms = terms;
    this.#watch = new Watch(terms.view);
    clearTimeout(this.#expiry);
    if (terms.seconds === 0) this.#ending = 'timeout';
    else this.#expiry = setTimeout(() => this.end('timeout'), terms.expires - Date.now());
    terms.dialog.nextHop.flow?.keepUntil?.(terms.expires);
    this.#wake();
  }

  /** Without an address, anything may have changed. */
  changed(address?: Address): void {
    this.#watch?.mark(address);
    if (!this.#pause) this.#wake();
  }

  /** The last NOTIFY has no body, because the token may have ended. */
  end(reason: Reason): void {
    this.#ending ??= reason;
    this.#watch = undefined;
    this.#wake();
  }

  #wake(): void {
    clearTimeout(this.#pause);
    this.#pause = undefined;
    if (this.#isBusy) return;
    this.#isBusy = true;
    this.#work().catch((error: unknown) => this.#drop(messageOf(error)));
  }

  async #work(): Promise<void> {
    while (!this.#isOver) {
      const watch = this.#watch;
      const wait = watch ? this.#timeFor(watch) - performance.now() : 0;
      if (wait > 0) {
        this.#isBusy = false;
        if (wait < Infinity) this.#pause = setTimeout(() => this.#wake(), Math.ceil(wait));
        return;
      }
      await (watch ? this.#tell(watch) : this.#notify(NO_BODY));
    }
    this.#drop(this.#ending);
  }

  // RFC 5875 §4.10. The full state neither waits for the interval nor begins one.
  #timeFor({ isMarked, isNew }: Watch): number {
    return isMarked ? Math.max(this.#retryAt, isNew ? 0 : this.#quietUntil) : Infinity;
  }

  async #tell(watch: Watch): Promise<void> {
    const { settings, log } = this.parts;
    const { isNew } = watch;
    const reports = await watch.next(settings.limits.notifyBytes).catch((error: unknown) => {
      log.warn({ cause: messageOf(error) }, 'NOTIFY put off');
      this.#retryAt = performance.now() + RETRY_MS;
      if (this.#ending) this.end(this.#ending);
    });
    if (!reports || watch !== this.#watch || (!isNew && reports.length === 0)) return;
    if (!isNew) this.#quietUntil = performance.now() + settings.notifyIntervalSeconds * 1000;
    await this.#report(reports);
  }

  /** Where only UDP reaches the subscriber, elements may lose their content, and at worst the subscription ends. */
  async #report(reports: readonly Report[]): Promise<void> {
    const { settings, xcapRoot } = this.parts;
    for (const limit of [settings.limits.notifyBytes, DATAGRAM_BODY_BYTES]) {
      try {
        await this.#notify(diffDocument(xcapRoot(this.#terms.dialog.localHost), reports, limit));
        return;
      } catch (error) {
        if (codeOf(error) !== 'EMSGSIZE') throw error;
      }
    }
    this.end('rejected');
  }

  async #notify(body: Buffer): Promise<void> {
    const { dialog, event, expires } = this.#terms;
    const ending = this.#ending;
    const seconds = Math.max(1, Math.round((expires - Date.now()) / 1000));
    const state = ending ? `terminated;reason=${ending}` : `active;expires=${seconds}`;
    const { status } = await this.send(dialog, notify(dialog, ++this.#sequence, event, state, body));
    if (status >= 300) throw new Error(`the NOTIFY was answered with ${status}`);
    this.#isOver = ending !== undefined;
  }

  // It stays busy, so nothing wakes it again.
  #drop(cause: string | undefined): void {
    this.#ending ??= 'rejected';
    this.#watch = undefined;
    clearTimeout(this.#expiry);
    const { dialog, view } = this.#terms;
    this.parts.log.info({ caller: view.caller.name, address: dialog.source, cause }, 'subscription ended');
    this.parts.onGone(this);
  }
}

/** RFC 6665 §4.2.2. */
function notify(dialog: Dialog, sequence: number, event: string, state: string, body: Buffer): Request {
  const request = requestIn(dialog, 'NOTIFY', sequence);
  const type: Header[] = body.length > 0 ? [['Content-Type', DIFF_TYPE]] : [];
  return { ...request, headers: [...request.headers, ['Event', event], ['Subscription-State', state], ...type], body };
}
