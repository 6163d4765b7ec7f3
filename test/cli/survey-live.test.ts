import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { call } from '../support/calls.js';
import { NEIGHBOUR, PCAP, recordsOf, ROBOT } from '../support/captures.js';
import { Espar } from '../support/program.js';

async function steered() {
  const espar = new Espar();
  await espar.json('init --antenna rovim-ideal');
  await espar.json('steer 77');
  return espar;
}

function radioOf(espar: Espar, line: string) {
  chmodSync(join(espar.folder, espar.write('radio', `#!/bin/sh\necho ${line}\n`)), 0o755);
  return '--signal command:./radio';
}

it('surveys a capture with no station, draws it, and puts the beam back', async () => {
  const espar = await steered();
  const path = join(espar.folder, espar.write('frames', PCAP.header));
  const sending = setInterval(() => {
    const frames = [ROBOT, ROBOT, NEIGHBOUR].map((from) => ({
      stampMs: Date.now(),
      from,
      levelDbm: -60,
    }));
    writeFileSync(path, recordsOf(frames), { flag: 'a' });
  }, 10);
  onTestFinished(() => clearInterval(sending));
  const { stdout } = await espar.run(
    `survey --duration 1 --signal pcap:${path}?peer=${ROBOT} --svg heard.svg`,
  );
  expect(stdout).toMatch(/ab:cd:ef \(robot\) +\d+° ± \d+°.*-60.0\n +02:00:00:00:00:01 +\d+°/);
  expect(espar.read('heard.svg')).toContain('Who is heard from which bearing');
  expect(await espar.json('status')).toMatchObject({ bearingDeg: 77 });
});

it('refuses a source that hears only the robot, and puts the beam back', async () => {
  const espar = await steered();
  const { status, stderr } = await espar.run(`survey ${radioOf(espar, '-60')}`);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/No interference came.*monitor:mon0/s),
  ]);
  expect(await espar.json('status')).toMatchObject({ bearingDeg: 77 });
});

it("finds the bearing of a client's posted interference, and shows it in the status and the metrics", async () => {
  const espar = await steered();
  const station = await espar.serve();
  expect((await espar.run('survey')).stderr).toMatch(/has no signal source/);
  let isOver = false;
  const post = async () => {
    const { patternDbi, beamNumber } = await station.state();
    const interferenceDbm = 10 * Math.log10(10 ** ((patternDbi![250] - 75) / 10) + 10 ** -9.5);
    await station.api.post('signal', {
      rssiDbm: patternDbi![100] - 60,
      interferenceDbm,
      beamNumber,
    });
  };
  await post();
  const posting = (async () => {
    while (!isOver) await post();
  })();
  try {
    expect((await espar.json('survey --duration 4')).transmitters).toMatchObject([
      {
        address: null,
        isRobot: false,
        bearingDeg: expect.closeTo(250, -1),
        levelDbm: expect.closeTo(-75, -0.5),
      },
      { address: null, isRobot: true, bearingDeg: expect.closeTo(100, -1) },
    ]);
    expect(await station.state()).toMatchObject({ bearingDeg: 77, busy: null });

    await espar.json('mode signal');
    const status = async () => (await espar.run('status')).stdout;
    await expect
      .poll(status, { timeout: 30_000 })
      .toMatch(/SINR +\d.*\n +Adapting +has won .*\n +Interferer +2[45]\d°/);
    const { text } = await call(station.port, 'GET', '/metrics');
    expect(text).toMatch(/^espar_sinr_db \d/m);
    await station.api.put('settings', { tracking: { adapt: false } });
    await expect.poll(status, { timeout: 30_000 }).toMatch(/Adapting +off/);
    expect(JSON.parse(espar.read('home/config.json')).tracking).toMatchObject({ adapt: false });
  } finally {
    isOver = true;
    await posting;
  }
}, 60_000);
