import type { VNode } from 'preact';
import { Field, Form } from './controls/form.js';
import { Notice } from './controls/notice.js';

interface Props {
  readonly reason: string;
  readonly hasDrafts: boolean;
  readonly onToken: (token: string) => Promise<void>;
}

export function SignIn({ reason, hasDrafts, onToken }: Props): VNode {
  return (
    <main class="sign-in card">
      <h1 class="brand">mc-xdms</h1>
      {reason && <Notice tone="danger">{reason}</Notice>}
      {hasDrafts && <p>Your unsaved changes are kept while this page stays open.</p>}
      <Form onSubmit={(field) => onToken(field('token').replace(/^Bearer\s+/i, ''))}>
        <Field label="Administrator's token" name="token" type="password" required focused />
        <button class="primary">Sign in</button>
      </Form>
      <p class="quiet">The token is forgotten when you close this tab.</p>
    </main>
  );
}
