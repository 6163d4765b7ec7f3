import type { JSX } from 'preact';
import { ask } from './client/api.js';
import type { Connection } from './client/connection.js';
import { remember } from './client/stored.js';
import { Form, type Filled } from './parts/form.js';
import { Fault } from './parts/layout.js';
import { loadSteps } from './setup/steps.js';

/** Why the code in the page's address did not sign it in. */
let codeFault: string | undefined;

/**
 * Trades the code of a QR code for the token, once it is out of the address.
 * @returns the token, if the address had a code that gave one
 */
export async function redeemCode(): Promise<string | undefined> {
  const code = /^#sign-in=(.*)$/.exec(location.hash)?.[1];
  if (code === undefined) return undefined;
  history.replaceState(null, '', location.pathname + location.search);
  try {
    const { token } = await ask('POST sign-in', { code });
    codeFault = undefined;
    if (token !== null) remember('token', token);
    return token ?? undefined;
  } catch (error) {
    codeFault = error instanceof Error ? error.message : undefined;
    return undefined;
  }
}

export function SignIn({ connection }: { connection: Connection }): JSX.Element {
  const submit = async (filled: Filled): Promise<void> => {
    const token = filled.text('token') ?? '';
    // Anything else cannot go in a header, and would look like a failure of the network.
    if (!/^[!-~]+$/.test(token)) throw new Error('A token has no spaces or accented letters.');
    codeFault = undefined;
    remember('token', token);
    await loadSteps();
    connection.useToken(token);
  };
  return (
    <Form class="sign-in" onSubmit={submit}>
      <h1>This station needs its token</h1>
      <p>
        Run <code>espar token</code> on the station's computer, and scan its QR code or type the
        token. This browser remembers it.
      </p>
      <label class="field">
        <span>Token</span>
        <input name="token" type="password" autocomplete="current-password" required autofocus />
      </label>
      <button class="primary">Sign in</button>
      <Fault of={connection.refusal ?? codeFault} />
    </Form>
  );
}
