import { spawnSync } from 'node:child_process';

/**
 * Prints, for each file, its frequencies and its S against 50 Ω and Z, flattened. NumPy does the
 * conversion, since `Network.z` of scikit-rf 0.15 fails with the NumPy that Debian 12 pairs it with.
 */
const SCRIPT = `
import json, sys, numpy, skrf
def flat(values): return numpy.stack([values.real, values.imag], -1).ravel().tolist()
def describe(path):
    network = skrf.Network(path)
    one = numpy.eye(network.nports)
    z = network.z0[0, 0] * (one + network.s) @ numpy.linalg.inv(one - network.s)
    s = (z - 50 * one) @ numpy.linalg.inv(z + 50 * one)
    return {"frequenciesMhz": (network.f / 1e6).tolist(), "s": flat(s), "z": flat(z)}
print(json.dumps([describe(path) for path in sys.argv[1:]]))
`;

export function readWithScikitRf(
  paths: string[],
): Record<'frequenciesMhz' | 's' | 'z', number[]>[] {
  const run = spawnSync('/usr/bin/python3', ['-c', SCRIPT, ...paths], { encoding: 'utf8' });
  if (run.status !== 0) {
    const cause = run.error?.message ?? run.stderr;
    throw new Error(
      `scikit-rf failed. Is the Debian package python3-scikit-rf installed?\n${cause}`,
    );
  }
  // It may print a note about plotting first.
  return JSON.parse(run.stdout.trim().split('\n').at(-1)!);
}
