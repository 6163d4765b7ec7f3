import type { JSX } from 'preact';
import type { ViewProps } from '../client/connection.js';

export const NextStep = (_: ViewProps): JSX.Element | null => null;
