import type { ChartPanel, Figure, Point } from './figure.js';

/** The stems stand on a round level at least this far under the weakest. */
const FOOT_DB = 5;

interface Heard {
  readonly isRobot: boolean;
  readonly bearingDeg: number | null;
  readonly levelDbm: number | null;
}

/** A stem for each transmitter, at its bearing and as high as its level. Undefined if none has a bearing. */
function surveyPanel(transmitters: readonly Heard[]): ChartPanel | undefined {
  const stems = transmitters.flatMap(({ isRobot, bearingDeg, levelDbm }) =>
    bearingDeg === null || levelDbm === null ? [] : [{ isRobot, bearingDeg, levelDbm }],
  );
  if (stems.length === 0) return undefined;
  const footDbm = 10 * Math.floor((Math.min(...stems.map((one) => one.levelDbm)) - FOOT_DB) / 10);
  const foot = (deg: number): Point => [deg, footDbm];
  // One line along the foot, so that the axis spans the whole compass.
  const others = stems
    .filter(({ isRobot }) => !isRobot)
    .sort((a, b) => a.bearingDeg - b.bearingDeg)
    .flatMap(({ bearingDeg, levelDbm }): Point[] => [
      foot(bearingDeg),
      [bearingDeg, levelDbm],
      foot(bearingDeg),
    ]);
  const robots = stems.filter(({ isRobot }) => isRobot);
  return {
    kind: 'chart',
    title: 'Level at an isotropic antenna',
    xLabel: 'bearing, °',
    yLabel: 'dBm',
    series: [
      { label: 'others', points: [foot(0), ...others, foot(360)] },
      ...robots.map(({ bearingDeg, levelDbm }) => ({
        label: 'robot',
        style: 'dashes' as const,
        points: [foot(bearingDeg), [bearingDeg, levelDbm] as const],
      })),
    ],
  };
}

export function surveyFigure(transmitters: readonly Heard[]): Figure | undefined {
  const panel = surveyPanel(transmitters);
  return (
    panel && {
      title: 'Who is heard from which bearing',
      caption:
        'From the readings and the predicted patterns. A bearing may be that of a reflection.',
      panels: [panel],
    }
  );
}
