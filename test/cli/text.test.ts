import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Espar } from '../support/program.js';

const NAME = 'a\x1b[2J<b>&\u2066.s1p';

it("keeps a file's name as text, in a plot and in an error of usage", async () => {
  const espar = new Espar();
  writeFileSync(join(espar.folder, NAME), '# MHz RI\n2412 0.5 0\n');
  const [, refused] = await Promise.all([
    espar.run(['calibrate', 'inspect', NAME, '--svg', 'a.svg']),
    espar.run(['steer', NAME]),
  ]);
  expect(readFileSync(join(espar.folder, 'a.svg'), 'utf8')).toContain('a?[2J&#60;b&#62;&#38;?.s1p');
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('a?[2J<b>&?.s1p') });
});
