import type { Fault } from './damage/faults.js';
import { lagWords, type RadioLag } from './lag/lag.js';

export const ALERT_CODES = [
  'ROBOT_LOST',
  'HEADING_WRONG',
  'PATH_BLOCKED',
  'BEARINGS_DIFFER',
  'RADIO_SLOW',
  'SIGNAL_UNRESPONSIVE',
  'ELEMENT_FAILED',
  'BOARD_FAULT',
  'SOURCE_DEAD',
  'EIRP_OVER_LIMIT',
  'LOG_STOPPED',
] as const;

/** Something that the operator should know now. */
export interface Alert {
  readonly code: (typeof ALERT_CODES)[number];
  readonly message: string;
}

const sideWords = (gapDeg: number): string =>
  `${Math.abs(Math.round(gapDeg))}° ${gapDeg > 0 ? 'clockwise' : 'anticlockwise'} of its position`;

export const robotLost = (): Alert => ({
  code: 'ROBOT_LOST',
  message:
    'Nothing is coming from the robot. Check that it is on and in range, and look at the sources.',
});

export const headingWrong = (gapDeg: number, rightDeg: number): Alert => ({
  code: 'HEADING_WRONG',
  message:
    `Wherever the robot drives, the signal puts it ${sideWords(gapDeg)}. ` +
    'If the two agreed before, the mast has been knocked or turned. ' +
    `The heading is wrong: set it to about ${Math.round(rightDeg) % 360}°.`,
});

export const pathBlocked = (gapDeg: number): Alert => ({
  code: 'PATH_BLOCKED',
  message:
    `The robot is best heard by a reflection, ${sideWords(gapDeg)}. ` +
    'The beam follows that until the direct path is clear. If this lasts as the robot drives on, the mast may have turned.',
});

export const bearingsDiffer = (gapDeg: number): Alert => ({
  code: 'BEARINGS_DIFFER',
  message:
    `The signal puts the robot ${sideWords(gapDeg)}, and the beam follows the signal. ` +
    'Drive 30° or more round the antenna to tell a reflection from a wrong heading.',
});

export const radioSlow = (lag: RadioLag): Alert => ({
  code: 'RADIO_SLOW',
  message:
    `The radio ${lagWords(lag)}. That is allowed for, but the signal is followed ` +
    'less closely. A monitor or pcap source gives a level for every frame.',
});

export const signalUnresponsive = (): Alert => ({
  code: 'SIGNAL_UNRESPONSIVE',
  message:
    'The signal level does not follow the beam, so it is not steered by. Check that the radio ' +
    'is on this antenna and on no second one, that the bias reaches the diodes, and that any stated lag ' +
    "or capture's clock is right. Park the robot and run the doctor.",
});

const FAULT_WORDS: Record<Fault['kind'], string> = {
  open: "dead, as an open circuit. Check its diodes and the joint at the rod's foot",
  shorted: 'shorted, or its bias stays near 0 V. Check its diodes, its bias wire and its amplifier',
  'stuck-high': 'stuck at a high bias. Check its amplifier and its bias wire',
};

export const elementFailed = ({ element, kind }: Fault): Alert => ({
  code: 'ELEMENT_FAILED',
  message:
    "The readings no longer agree with the antenna's predicted patterns. " +
    `Most likely element ${element + 1} is ${FAULT_WORDS[kind]}. ` +
    'Then run "espar calibrate run drive" or "espar calibrate run feed", which tests every element.',
});
