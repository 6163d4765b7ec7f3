import type { JSX } from 'preact';

const RING = 'M12 3a9 9 0 1 0 0 18a9 9 0 1 0 0-18';
const SPEAKER = 'M3 9.5v5h4l5 4.5V5L7 9.5z';

const PATHS = {
  steer: `${RING}M12 12l5-5M12 3v2M12 19v2M3 12h2M19 12h2`,
  link: 'M3 14h4l3-8l4 13l3-8h4',
  log: `${RING}M12 7v5l3.5 2.5`,
  calibrate: 'M6 4v16M12 4v16M18 4v16M3.5 15h5M9.5 8h5M15.5 13h5',
  setup: 'M12 3v11M12 14l-6 7M12 14l6 7M7 5v5h10V5',
  pass: 'M5 12.5l4.5 4.5L19 7',
  warn: 'M12 4L2.5 20h19zM12 10v4.5M12 17.2v.1',
  fail: `${RING}M9 9l6 6M15 9l-6 6`,
  skipped: 'M7 12h10',
  info: `${RING}M12 11v5.5M12 7.7v.1`,
  more: 'M6 9.5l6 6l6-6',
  sound: `${SPEAKER}M15.5 9a4.2 4.2 0 0 1 0 6M18 6a8.5 8.5 0 0 1 0 12`,
  muted: `${SPEAKER}M16 9.5l5 5M21 9.5l-5 5`,
  close: 'M7 7l10 10M17 7L7 17',
  day: 'M12 8a4 4 0 1 0 0 8a4 4 0 1 0 0-8M12 2v2M12 20v2M2 12h2M20 12h2M5 5l1.4 1.4M19 19l-1.4-1.4M5 19l1.4-1.4M19 5l-1.4 1.4',
  night: 'M10 4a8.3 8.3 0 1 0 10 10A7.5 7.5 0 0 1 10 4z',
};

export type IconName = keyof typeof PATHS;

/** Always beside words or under a label, so hidden from screen readers. */
export const Icon = ({ name }: { name: IconName }): JSX.Element => (
  <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);
