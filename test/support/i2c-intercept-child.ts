// Opens a board on the real i2c-bus addon, and prints as JSON what came of one job.
import { diagnoseProfile } from '../../boards/diagnosis.js';
import { openBoard } from '../../boards/open-board.js';
import { EsparError } from '../../common/errors.js';

const { profile, job, volts } = JSON.parse(process.argv[2]);
const faults: string[] = [];

async function work() {
  if (job === 'diagnose') return diagnoseProfile(profile, 7);
  const board = await openBoard(profile, 7, { onFault: (message) => faults.push(message) });
  return (job === 'set' ? board.set(volts) : board.read()).finally(() => board.close());
}

try {
  console.log(JSON.stringify({ result: await work(), faults }));
} catch (error) {
  if (!(error instanceof EsparError)) throw error;
  console.log(JSON.stringify({ code: error.code, message: error.message }));
  process.exitCode = error.exitStatus;
}
