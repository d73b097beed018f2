import type { VNode } from 'preact';
import { Field, Form } from '../controls/form.js';
import { Notice } from '../controls/notice.js';

interface Props {
  readonly reason: string;
  readonly hasDrafts: boolean;
  /** Absent where the settings name no client of the identity server. */
  readonly onIdentityServer: (() => Promise<void>) | undefined;
  readonly onToken: (token: string) => Promise<void>;
}

export function SignIn({ reason, hasDrafts, onIdentityServer, onToken }: Props): VNode {
  return (
    <main class="sign-in card">
      <h1 class="brand">mc-xdms</h1>
      {reason && <Notice tone="danger">{reason}</Notice>}
      {hasDrafts && <p>Your unsaved changes are kept while this tab stays open.</p>}
      {onIdentityServer && (
        <>
          <Form onSubmit={onIdentityServer}>
            <p id="through">Through your organisation's identity server</p>
            <button class="primary" aria-describedby="through">
              Sign-in
            </button>
          </Form>
          <p class="or">or</p>
        </>
      )}
      <Form onSubmit={(field) => onToken(field('token').replace(/^Bearer\s+/i, ''))}>
        <Field
          label="Operator's or administrator's token"
          name="token"
          type="password"
          required
          focused={!onIdentityServer}
        />
        {onIdentityServer ? <button>Use the token</button> : <button class="primary">Sign in</button>}
      </Form>
      <p class="quiet">The token is forgotten when you close this tab.</p>
    </main>
  );
}
