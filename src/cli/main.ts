import { CommanderError } from 'commander';
import { codeOf, EsparError, messageOf } from '../../common/errors.js';
import { createProgram } from './program.js';

/** Says what went wrong, and returns the exit status. */
function report(error: unknown, wantsJson: boolean): number {
  const isUsage = error instanceof CommanderError;
  if (isUsage && error.exitCode === 0) return 0;
  if (error instanceof EsparError) console.error(error.message);
  else if (!isUsage) console.error(error);
  if (wantsJson) {
    const code = isUsage ? 'USAGE' : (codeOf(error) ?? 'UNEXPECTED');
    console.log(JSON.stringify({ error: { code, message: messageOf(error) } }));
  }
  return isUsage ? 2 : error instanceof EsparError ? error.exitStatus : 1;
}

/**
 * The parser takes a value such as -9,19 or -10deg for a flag, but not with a true minus sign. A word
 * after a flag may be its value, and is left as it is.
 */
const withMinusSigns = (words: readonly string[]): string[] =>
  words.map((word, n) =>
    /^-\d/.test(word) &&
    Number.isNaN(Number(word)) &&
    !/^-(-[^=]*|[a-z])$/i.test(words[n - 1] ?? '')
      ? `−${word.slice(1)}`
      : word,
  );

/** Runs the command that these words name, and sets the process's exit status. */
export async function main(words: readonly string[]): Promise<void> {
  // A reader that stops early, such as `head`, is no failure.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error) => {
      if (codeOf(error) !== 'EPIPE') throw error;
    });
  }

  // Node fails the write that passes a limit on file size, but write-file-atomic's listener would end the process.
  process.on('SIGXFSZ', () => undefined);

  const { program, session } = createProgram();
  try {
    await program.parseAsync(withMinusSigns(words), { from: 'user' });
  } catch (error) {
    process.exitCode = report(error, words.includes('--json') && !session.hasPrinted);
  }
}
