import { destination, pino, stdTimeFunctions, type Logger } from 'pino';
import { TokenBucket } from '../../common/token-bucket.js';

export type { Logger };

const [BURST, LINES_A_SECOND] = [100, 0.1];

/**
 * One JSON object a line on standard error, or plain lines on a terminal. A fault that comes and
 * goes all day is thinned, so that it cannot fill the disk.
 */
export function createLog(): Logger {
  const bucket = new TokenBucket(BURST, LINES_A_SECOND);
  const plain = (line: string): string => {
    const { time, msg, err } = JSON.parse(line) as {
      time: string;
      msg: string;
      err?: { stack: string };
    };
    return `${time.slice(11, 19)}  ${msg}${err ? `\n${err.stack}` : ''}\n`;
  };
  // Not waited for: a reader that has stalled must not stall the steering.
  const sink = destination({ fd: 2, sync: false, maxLength: 2 ** 16 }).on('error', () => undefined);
  const write = (line: string): void => {
    if (bucket.take(performance.now())) sink.write(process.stderr.isTTY ? plain(line) : line);
  };
  return pino(
    {
      base: undefined,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    { write },
  );
}
