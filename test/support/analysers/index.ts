export * from './binary-instrument.js';
export * from './cables.js';
export * from './instrument.js';
export * from './shell-instrument.js';
