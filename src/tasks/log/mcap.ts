import * as z from 'zod';
import { VERSION } from '../../home/build-info.js';
import type { LogReader, Span } from './reader.js';
import { Situation } from './situation.js';
import { messagesOf, TOPICS, type Topic } from './topics.js';

/** A chunk's checksum is found in one go, which a station's steering has to wait for. */
const CHUNK_BYTES = 2 ** 18;

/** An indexed MCAP file of JSON messages. Its chunks are plain, since Node 20 has neither of MCAP's compressions. */
export async function* logMcap(log: LogReader, span?: Span): AsyncGenerator<Buffer> {
  const { McapWriter } = await import('@mcap/core');
  const written: Buffer[] = [];
  let position = 0n;
  const writable = {
    position: () => position,
    write(bytes: Uint8Array): Promise<void> {
      // A copy, since the writer uses its buffer again.
      written.push(Buffer.from(bytes));
      position += BigInt(bytes.length);
      return Promise.resolve();
    },
  };
  const writer = new McapWriter({ writable, chunkSize: CHUNK_BYTES });
  await writer.start({ profile: '', library: `espar ${VERSION}` });
  const facts = Object.entries(log.summary).filter(([, value]) => value !== null);
  const metadata = new Map(facts.map(([name, value]) => [name, String(value)]));
  await writer.addMetadata({ name: 'outing', metadata });

  const schemaIds = new Map<z.ZodType, number>();
  const channels = new Map<Topic, { channelId: number; sequence: number }>();
  const channelOf = async (topic: Topic): Promise<{ channelId: number; sequence: number }> => {
    const schema = TOPICS[topic];
    const json = z.toJSONSchema(schema, { target: 'draft-7', io: 'input' });
    const data = Buffer.from(JSON.stringify(json));
    const schemaId =
      schemaIds.get(schema) ??
      (await writer.registerSchema({ name: json.title ?? topic, encoding: 'jsonschema', data }));
    schemaIds.set(schema, schemaId);
    const fields = { topic, schemaId, messageEncoding: 'json', metadata: new Map() };
    const channel = { channelId: await writer.registerChannel(fields), sequence: 0 };
    channels.set(topic, channel);
    return channel;
  };

  const now = new Situation();
  for await (const batch of log.batches(span)) {
    for (const item of batch) {
      const dateMs = log.last.startedAtMs + Math.round(item.timeMs);
      const timestamp = { sec: Math.floor(dateMs / 1000), nsec: (dateMs % 1000) * 1e6 };
      const logTime = BigInt(dateMs) * 1_000_000n;
      for (const [topic, fields] of messagesOf(item, now)) {
        const channel = channels.get(topic) ?? (await channelOf(topic));
        const data = Buffer.from(JSON.stringify({ timestamp, ...fields }));
        await writer.addMessage({ ...channel, logTime, publishTime: logTime, data });
        channel.sequence++;
      }
    }
    yield* written.splice(0);
  }
  await writer.end();
  yield* written;
}
