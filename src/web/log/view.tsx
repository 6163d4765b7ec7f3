import type { JSX } from 'preact';

export const LogView = (): JSX.Element => <></>;
