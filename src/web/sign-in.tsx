import type { JSX } from 'preact';
import type { Connection } from './client/connection.js';
import { Form, type Filled } from './parts/form.js';
import { Fault } from './parts/layout.js';

export function SignIn({ connection }: { connection: Connection }): JSX.Element {
  const submit = (filled: Filled): void => {
    const token = filled.text('token') ?? '';
    // Anything else cannot go in a header, and would look like a failure of the network.
    if (!/^[!-~]+$/.test(token)) throw new Error('A token has no spaces or accented letters.');
    connection.useToken(token);
  };
  return (
    <Form class="sign-in" onSubmit={submit}>
      <h1>This station needs its token</h1>
      <p>
        Run <code>espar token</code> on the station's computer to see it. This browser remembers it.
      </p>
      <label class="field">
        <span>Token</span>
        <input name="token" type="password" autocomplete="current-password" required autofocus />
      </label>
      <button class="primary">Sign in</button>
      <Fault of={connection.refusal} />
    </Form>
  );
}
