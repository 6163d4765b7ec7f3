export type * from '../../server/setup-types.js';
