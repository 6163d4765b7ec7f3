export { solveAntenna } from './solver/solve.js';
