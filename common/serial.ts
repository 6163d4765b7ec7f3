import type { SerialPort } from 'serialport';
import { HardwareError, messageOf } from './errors.js';
import { loadSerialPackage, type Importer } from './serial-packages.js';

/** An open serial port. A pulled USB device may just fall silent, so every wait needs a deadline. */
export interface ByteStream {
  /** Queues the bytes. A failure to send them ends the stream. */
  write(bytes: Uint8Array): void;
  /** How much is queued, where that is known. */
  readonly unsentBytes?: () => number;
  /** Bytes that arrive before the first listener are kept for it. */
  onData(listener: (bytes: Uint8Array) => void): void;
  /** Called at most once, if the port fails or closes other than by {@link close}. */
  onLost(listener: (cause: Error) => void): void;
  /** Never rejects, and is safe to repeat. */
  close(): Promise<void>;
}

export interface SerialSetup {
  readonly path: string;
  readonly baudRate: number;
  /** What the user would change to pick another port, such as `board.bus.port`. */
  readonly setting: string;
}

export interface SerialPortInfo {
  readonly path: string;
  /** Four hex digits in lower case; absent if the port is not on USB. */
  readonly vendorId?: string;
  readonly productId?: string;
  readonly serialNumber?: string;
}

export type SerialOpener = (setup: SerialSetup) => Promise<ByteStream>;
export type SerialLister = (setting: string) => Promise<SerialPortInfo[]>;

async function loadSerialPort(importer?: Importer): Promise<typeof SerialPort> {
  const exports = await loadSerialPackage('serialport', importer);
  return (exports as { SerialPort: typeof SerialPort }).SerialPort;
}

/** Opens the port 8N1, locked against other programs that lock theirs. */
export async function openSerial(setup: SerialSetup, importer?: Importer): Promise<ByteStream> {
  const Port = await loadSerialPort(importer);
  try {
    const port = new Port({ path: setup.path, baudRate: setup.baudRate, autoOpen: false });
    await new Promise<void>((resolve, reject) => {
      port.open((error) => (error ? reject(error) : resolve()));
    });
    return streamOf(port);
  } catch (error) {
    throw openFailure(setup, error);
  }
}

export async function listSerialPorts(
  setting: string,
  importer?: Importer,
): Promise<SerialPortInfo[]> {
  const Port = await loadSerialPort(importer);
  try {
    return (await Port.list()).map(({ path, vendorId, productId, serialNumber }) => ({
      path,
      vendorId: vendorId?.toLowerCase(),
      productId: productId?.toLowerCase(),
      serialNumber,
    }));
  } catch (error) {
    throw new HardwareError(
      'SERIAL_LIST',
      `The serial ports cannot be listed (${messageOf(error)}). ` +
        `Set ${setting} to the port's path, or on Linux install udev, which provides udevadm.`,
      { cause: error },
    );
  }
}

function streamOf(port: SerialPort): ByteStream {
  let isWanted = true;
  let closing: Promise<void> | undefined;
  const lost = new Promise<Error>((resolve) => {
    const report = (cause?: Error | null): void => {
      if (isWanted) resolve(cause ?? new Error('the port closed'));
    };
    // These stay for good: an 'error' with no listener would end the process.
    port.on('error', report).on('close', report);
  });
  return {
    write: (bytes) => {
      // A closed port would hoard the bytes in case it opens again.
      if (port.isOpen) port.write(bytes);
    },
    unsentBytes: () => port.writableLength,
    onData: (listener) => void port.on('data', listener),
    onLost: (listener) => void lost.then(listener),
    close: () => {
      isWanted = false;
      return (closing ??= new Promise((resolve) => port.close(() => resolve())));
    },
  };
}

/** serialport's errors carry no code, only the system's words: those of Linux, macOS or Windows. */
function openFailure({ path, setting }: SerialSetup, cause: unknown): HardwareError {
  const said = messageOf(cause);
  const failure = (code: string, message: string): HardwareError =>
    new HardwareError(code, message, { cause });
  if (/no such (file|device)|file not found/i.test(said)) {
    return failure(
      'SERIAL_MISSING',
      `There is no serial port ${path}. Plug the device in, or change ${setting}.`,
    );
  }
  if (/permission denied|not permitted/i.test(said)) {
    return failure(
      'SERIAL_FORBIDDEN',
      `This user may not open ${path}. Join the group that owns it, on Debian with ` +
        `"sudo usermod -aG dialout $USER", and log in again; or change ${setting}.`,
    );
  }
  if (/cannot lock|busy|access denied/i.test(said)) {
    return failure(
      'SERIAL_BUSY',
      `Another program is using ${path}. Close it (another espar, a serial monitor, gpsd or ` +
        `ModemManager), or change ${setting}.`,
    );
  }
  return failure(
    'SERIAL_OPEN',
    `${path} does not open as a serial port (${said}). Check the device, or change ${setting}.`,
  );
}
