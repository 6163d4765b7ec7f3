import type { OutingSummary, Timeline } from '../../server/api-types.js';
import { send } from '../client/api.js';

const MAX_LISTED = 200;
/** Time for the browser to begin saving. */
const KEEP_BLOB_MS = 60_000;

export type Span = Pick<Timeline, 'fromS' | 'toS'>;

/** Newest first. */
export async function fetchLogs(): Promise<OutingSummary[]> {
  const response = await send(`logs?last=${MAX_LISTED}`, {});
  return ((await response.json()) as { logs: OutingSummary[] }).logs.reverse();
}

export async function fetchTimeline(
  id: number,
  span: Span | undefined,
  signal: AbortSignal,
): Promise<Timeline> {
  const part = span ? `&fromS=${span.fromS}&toS=${span.toS}` : '';
  const response = await send(`logs/timeline?id=${id}${part}`, { signal });
  return (await response.json()) as Timeline;
}

/** A plain link could not carry the token. */
export async function download(id: number, format: 'csv' | 'mcap'): Promise<void> {
  const response = await send(`logs/export.${format}?id=${id}`, {});
  const blob = await response.blob().catch((cause: unknown) => {
    throw new Error('The download broke off. Check the network, and try again.', { cause });
  });
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = `espar-log-${id}.${format}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_BLOB_MS);
}
