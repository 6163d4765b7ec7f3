import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { RAD_PER_DEG } from '../../../common/angles.js';

export type Point = readonly [x: number, y: number];

const pair = ([x, y]: Point): string => `${x.toFixed(2)} ${y.toFixed(2)}`;

export const linePath = (points: readonly Point[]): string =>
  points.map((point, i) => `${i === 0 ? 'M' : 'L'}${pair(point)}`).join('');

/** One small shape, in relative path commands, at each point. */
export const marksPath = (points: readonly Point[], shape: string): string =>
  points.map((point) => `M${pair(point)}${shape}`).join('');

/** Square cells about the origin, which is the middle of the drawing. */
export function gridPath(widthPx: number, heightPx: number, cellPx: number): string {
  let lines = '';
  for (let px = 0; px <= Math.max(widthPx, heightPx) / 2; px += cellPx) {
    for (const at of [px, -px])
      lines += `M${at} ${-heightPx / 2}v${heightPx}M${-widthPx / 2} ${at}h${widthPx}`;
  }
  return lines;
}

/** North is up, and y runs down as on a screen. */
export const onCompass = (bearingDeg: number, radius: number): Point => [
  radius * Math.sin(bearingDeg * RAD_PER_DEG),
  -radius * Math.cos(bearingDeg * RAD_PER_DEG),
];

/** An element's width, so that a drawing can fill it without its lettering being scaled. */
export function useWidthPx<T extends Element>(): [RefObject<T | null>, number] {
  const ref = useRef<T>(null);
  const [widthPx, setWidthPx] = useState(320);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width > 0) setWidthPx(contentRect.width);
    });
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  return [ref, widthPx];
}
