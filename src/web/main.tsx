import { render } from 'preact';
import { App } from './app.js';
import { Connection } from './client/connection.js';

const connection = new Connection();
connection.start();
render(<App connection={connection} />, document.body);
