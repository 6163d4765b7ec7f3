export { demoHome, demoWorld } from '../station/live/demo.js';
export { Notifier } from '../station/service/notifier.js';
export { createLog } from './log.js';
export { serve, type ServeOptions, type Serving } from './serve.js';
