/** Twice the longest sweep of a laboratory analyser. */
export const MAX_POINTS = 200_000;
export const MAX_LINES = 1_000_000;
export const MAX_CHARACTERS = 16 * 2 ** 20;
/** Without its comment, which may be of any length. */
export const MAX_LINE_CHARACTERS = 1000;
/** A passive load has |S11| ≤ 1; a drifted calibration shows a little more. */
export const MAX_MAGNITUDE = 2;
/** Far above any coaxial analyser, and below 2 MHz written in Hz but read as GHz. */
export const MAX_FILE_FREQUENCY_MHZ = 2e6;
export const MIN_REFERENCE_OHM = 1e-3;
export const MAX_REFERENCE_OHM = 1e6;
