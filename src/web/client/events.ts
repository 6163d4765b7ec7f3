import type { StationEvents } from '../../server/api-types.js';
import { send } from './api.js';

export type StationEvent = {
  [Name in keyof StationEvents]: { readonly name: Name; readonly data: StationEvents[Name] };
}[keyof StationEvents];

/** The station's events until the stream ends. EventSource cannot send a token, so this is by hand. */
export async function* stationEvents(signal: AbortSignal): AsyncGenerator<StationEvent> {
  const { body } = await send('events', { signal });
  if (!body) return;
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const frames = (unfinished + read.value).split('\n\n');
    unfinished = frames.pop() ?? '';
    for (const frame of frames) {
      const found = /^event: (\w+)\ndata: (.*)$/s.exec(frame);
      if (found) yield { name: found[1], data: JSON.parse(found[2]) as unknown } as StationEvent;
    }
  }
}
