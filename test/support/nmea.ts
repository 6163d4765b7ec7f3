/** What a simulated receiver knows at one epoch. */
export interface StationAddress {
  latitudeDeg: number;
  longitudeDeg: number;
  speedMps?: number;
  courseDeg?: number;
  /** False for a receiver that has lost its fix and still sends a position. */
  hasFix?: boolean;
}

/** Puts the `$`, the checksum and the line end around a body such as `GPHDT,10.0,T`. */
export function sentence(body: string) {
  let checksum = 0;
  for (const character of body) checksum ^= character.charCodeAt(0);
  return `$${body}*${checksum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

function angle(valueDeg: number, degreeDigits: number, [plus, minus]: string) {
  const microminutes = Math.round(Math.abs(valueDeg) * 60e6);
  const degrees = String(Math.floor(microminutes / 60e6)).padStart(degreeDigits, '0');
  const minutes = ((microminutes % 60e6) / 1e6).toFixed(6).padStart(9, '0');
  return `${degrees}${minutes},${valueDeg < 0 ? minus : plus}`;
}

const place = (at: StationAddress) =>
  `${angle(at.latitudeDeg, 2, 'NS')},${angle(at.longitudeDeg, 3, 'EW')}`;

/** hhmmss.ss, some seconds after noon. */
const time = (second: number) =>
  new Date((43_200 + second) * 1000).toISOString().slice(11, 22).replaceAll(':', '');

export function rmc(at: StationAddress, second = 0) {
  const [status, mode] = at.hasFix === false ? 'VN' : 'AA';
  const knots = at.speedMps === undefined ? '' : (at.speedMps * 1.943844).toFixed(3);
  const motion = `${knots},${at.courseDeg?.toFixed(2) ?? ''}`;
  return sentence(`GPRMC,${time(second)},${status},${place(at)},${motion},010626,,,${mode}`);
}

export function gga(at: StationAddress, second = 0, quality = at.hasFix === false ? 0 : 1) {
  return sentence(`GPGGA,${time(second)},${place(at)},${quality},08,0.9,100.0,M,50.0,M,,`);
}

export const hdt = (headingDeg: number) => sentence(`GPHDT,${headingDeg.toFixed(1)},T`);
export const hdm = (headingDeg: number) => sentence(`HCHDM,${headingDeg.toFixed(1)},M`);

/** A receiver: each call gives the RMC and GGA of its next second. */
export function nmeaReceiver() {
  let second = 0;
  return (at: StationAddress) => rmc(at, ++second) + gga(at, second);
}
