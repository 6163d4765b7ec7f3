export { readTouchstone, type ReflectionPoint } from './reader.js';
export { writeTouchstone, type NetworkPoint } from './writer.js';
