import { render } from 'preact';
import { App } from './app.js';
import { Connection } from './client/connection.js';
import { loadSteps } from './setup/steps.js';
import { redeemCode } from './sign-in.js';

const connection = new Connection();

async function start(): Promise<void> {
  await redeemCode();
  connection.start();
  await loadSteps();
  render(<App connection={connection} />, document.body);
}

/** A phone may open a QR code in the tab that has the page already. */
async function signInAgain(): Promise<void> {
  const token = await redeemCode();
  if (token === undefined) return connection.onChange?.();
  await loadSteps();
  connection.useToken(token);
}

addEventListener('hashchange', () => void signInAgain());
void start();
