import type { Complex } from '../../common/complex.js';
import { fixed } from '../../src/cli/layout.js';

/** One published figure beside ours. */
export interface Comparison {
  readonly what: string;
  /** As it was printed, so that ours can be given to as many decimals. */
  readonly published: string;
  readonly ours: number;
}

export interface PublishedTable {
  readonly title: string;
  /** Set if the dimensions or loads behind the figures were never published: what stands in. */
  readonly standIn?: keyof typeof STAND_INS;
  readonly rows: readonly Comparison[];
}

const STAND_INS = {
  loads: ['§', 'The loads were never published. Ours are those of most gain toward element 1.'],
  searched: ['†', 'The rod heights were never published. Ours come from searching again.'],
  searchedLoads: ['†', 'The loads were never published. Ours come from searching again.'],
  final: ['‡', "That antenna's rod heights were never published. Ours is the final antenna."],
} as const;

export const row = (what: string, published: string, ours: number): Comparison => ({
  what,
  published,
  ours,
});

export const complexRows = (what: string, re: string, im: string, ours: Complex): Comparison[] => [
  row(`${what}, real`, re, ours.re),
  row(`${what}, imaginary`, im, ours.im),
];

/** A Markdown table, aligned so that it reads as well in a terminal. */
export function markdownOf({ title, standIn, rows }: PublishedTable): string {
  const [mark, note] = standIn ? STAND_INS[standIn] : ['', ''];
  const cells = [
    ['Figure', 'Published', 'Ours', 'Difference'],
    ...rows.map(({ what, published, ours }) => {
      const decimals = published.split('.').at(1)?.length ?? 0;
      const difference = fixed(Number(fixed(ours, decimals)) - Number(published), decimals);
      const sign = Number(difference) > 0 ? '+' : '';
      return [`${what} ${mark}`.trim(), published, fixed(ours, decimals), sign + difference];
    }),
  ];
  const widths = cells[0].map((_, i) => Math.max(...cells.map((line) => line[i].length)));
  const rule = widths.map((width, i) => '-'.repeat(width - 1) + (i === 0 ? '-' : ':'));
  const lines = cells.toSpliced(1, 0, rule).map((line) => {
    const padded = line.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i])));
    return `| ${padded.join(' | ')} |`;
  });
  const footnote = standIn ? ['', `${mark} ${note}`] : [];
  return [`### ${title}`, '', ...lines, ...footnote, ''].join('\n');
}
