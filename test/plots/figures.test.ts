import { expect, it } from 'vitest';
import { indices } from '../../common/numbers.js';
import type { Figure } from '../../src/plots/figure.js';
import { figureSvg } from '../../src/plots/svg.js';
import { figureText } from '../../src/plots/terminal.js';

const eastward: Figure = {
  title: '<script>\x1b[2J&',
  caption: '',
  panels: [
    {
      kind: 'compass',
      title: 'Horizon',
      levelsDb: indices(360).map((deg) => 10 - Math.abs(deg - 90)),
    },
  ],
};

it('draws bearing 90° to the right of the centre', () => {
  const outline = /points="([^"]+)" fill="#0072b2"/.exec(figureSvg(eastward))![1].split(' ');
  expect(outline[90]).toBe('625,220');
  expect(outline[270]).toBe('460,220');
});

it('keeps titles as text', () => {
  expect(figureSvg(eastward)).toContain('&#60;script&#62;?[2J&#38;');
  expect(figureText(eastward)).not.toContain('\x1b');
});

it('draws a chart of one point', () => {
  const series = [{ label: 'a', points: [[5, 5] as const] }];
  const figure: Figure = {
    ...eastward,
    panels: [{ kind: 'chart', title: '', xLabel: 'x', yLabel: 'y', series }],
  };
  expect(figureSvg(figure) + figureText(figure)).not.toMatch(/NaN|Infinity/);
});
