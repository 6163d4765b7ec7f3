import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { eventually } from '../support/eventually.js';
import { Espar } from '../support/program.js';

it('steers on past a limit on the size of its files, and says that the log has stopped', async () => {
  const espar = new Espar();
  await espar.json('init --board simulated --antenna rovim-ideal');
  const { api, child, state } = await espar.serve();
  execFileSync('prlimit', [`--pid=${child.pid}`, '--fsize=10:unlimited']);
  await api.put('beam', { bearingDeg: 90 });
  await eventually(async () =>
    expect((await state()).alerts).toMatchObject([{ code: 'LOG_STOPPED' }]),
  );
  expect(await api.put('beam', { bearingDeg: 200 })).toMatchObject({ beam: { bearingDeg: 200 } });
});
