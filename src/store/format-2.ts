/** A store's words for the types of columns. Text sorts by its bytes, and `keyed` ends a table that is its own index. */
export interface Types {
  readonly text: string;
  readonly integer: string;
  readonly keyed: string;
}

/** What format 2 adds to both stores. Each table has a primary key, because PostgreSQL publishes no other. */
export function format2({ text, integer, keyed }: Types): string {
  const address = `xui ${text} NOT NULL, auid ${text} NOT NULL, name ${text} NOT NULL`;
  return `
  -- With a base, the body is a delta against that revision. A pruned revision stays only as the base of others.
  ALTER TABLE revisions ADD COLUMN base ${integer};
  ALTER TABLE revisions ADD COLUMN pruned ${integer};

  CREATE TABLE labels (label ${text} NOT NULL, ${address}, PRIMARY KEY (label, xui, auid, name)) ${keyed};

  CREATE TABLE changesets (
    id ${integer} PRIMARY KEY, key ${text} NOT NULL, time ${integer} NOT NULL,
    author ${text} NOT NULL, action ${text} NOT NULL, message ${text} NOT NULL, documents ${integer} NOT NULL
  ) ${keyed};
  CREATE INDEX changesets_by_key ON changesets (key);
  CREATE TABLE changeset_documents (
    changeset ${integer} NOT NULL, ${address}, revision ${integer} NOT NULL, etag ${text}, previous_etag ${text},
    PRIMARY KEY (changeset, xui, auid, name)
  ) ${keyed};

  -- How far each document has come to its owner.
  CREATE TABLE delivery (
    ${address}, fetched_revision ${integer} NOT NULL DEFAULT 0, fetched ${integer}, last_fetch ${integer},
    notified_revision ${integer} NOT NULL DEFAULT 0, notified ${integer},
    PRIMARY KEY (xui, auid, name)
  ) ${keyed};

  -- The rules that a usage's summaries follow and, while they are being made anew, how far that has come.
  CREATE TABLE rechecks (auid ${text} PRIMARY KEY, rules ${text} NOT NULL, xui ${text}, name ${text}) ${keyed};

  -- The nodes that take SIP subscriptions. One whose beat stands still is retired by another, which counts a death.
  CREATE TABLE notifiers (
    id ${text} PRIMARY KEY, beat ${integer} NOT NULL, deaths ${integer} NOT NULL, retired ${integer}
  ) ${keyed};
  -- The turn grows with each write, and no NOTIFY has had a CSeq above the sequence. Too wide to be its own index.
  CREATE TABLE subscriptions (
    id ${text} NOT NULL PRIMARY KEY, holder ${text} NOT NULL, previous_holder ${text}, turn ${integer} NOT NULL,
    sequence ${integer} NOT NULL, expires ${integer} NOT NULL, subscriber ${text} NOT NULL, terms ${text} NOT NULL
  );
  CREATE INDEX subscriptions_by_holder ON subscriptions (holder, id);
  -- What a subscriber may have been told exists. A sel can be too long for a key.
  CREATE TABLE subscription_tags (
    subscription ${text} NOT NULL, sel_hash ${text} NOT NULL, sel ${text} NOT NULL, version ${text} NOT NULL,
    PRIMARY KEY (subscription, sel_hash)
  ) ${keyed};
  -- Tells a node that a refresh has taken a subscription to another.
  CREATE TABLE subscription_moves (
    notifier ${text} NOT NULL, subscription ${text} NOT NULL, turn ${integer} NOT NULL,
    PRIMARY KEY (notifier, subscription, turn)
  ) ${keyed};
  `;
}
