import { indices, spaced, toDb } from '../../common/numbers.js';
import { Random } from '../../common/random.js';
import type { BiasedAntenna } from '../../src/beams/biased-antenna.js';

/**
 * The best realized gain in each direction, found without the table's optimiser: every point of a
 * grid of reactances, then a compass search from each direction's best and from random points.
 */
export function exhaustiveGainsDbi(
  antenna: BiasedAntenna,
  levels: number,
  randomStarts: number,
): number[] {
  const { network, loads, reach } = antenna;
  const ranges = loads.map((load, k) => [
    load.reactanceOhm(reach[k].maxV),
    load.reactanceOhm(reach[k].minV),
  ]);
  const grids = ranges.map(([low, high]) => spaced(low, high, levels));
  const reactances = network.loadsOhm.im;
  network.loadsOhm.re.set(loads.map((load) => load.resistanceOhm(10)));

  const everywhere = Int32Array.from(indices(360));
  const gains = new Float64Array(360);
  const leaders = indices(360).map(() => ({ gain: 0, start: reactances.slice() }));
  for (let point = 0; point < levels ** loads.length; point++) {
    grids.forEach((grid, k) => (reactances[k] = grid[Math.floor(point / levels ** k) % levels]));
    network.solve();
    network.gains(everywhere, gains);
    for (let deg = 0; deg < 360; deg++) {
      if (gains[deg] > leaders[deg].gain)
        leaders[deg] = { gain: gains[deg], start: reactances.slice() };
    }
  }

  const polish = (direction: Int32Array, start: ArrayLike<number>): number => {
    const gain = (): number => (network.solve(), network.gains(direction, gains), gains[0]);
    reactances.set(start);
    let best = gain();
    for (let stepOhm = 12; stepOhm > 0.1;) {
      const before = best;
      for (let move = 0; move < 2 * ranges.length; move++) {
        const k = move >> 1;
        const was = reactances[k];
        reactances[k] = Math.min(
          Math.max(was + (move & 1 ? stepOhm : -stepOhm), ranges[k][0]),
          ranges[k][1],
        );
        const tried = reactances[k] === was ? 0 : gain();
        if (tried > best) best = tried;
        else reactances[k] = was;
      }
      if (best < before * 1.0001) stepOhm /= 2;
    }
    return best;
  };
  const random = new Random(7);
  return leaders.map(({ start }, deg) => {
    const others = indices(randomStarts).map(() =>
      ranges.map(([low, high]) => random.between(low, high)),
    );
    return toDb(Math.max(...[start, ...others].map((from) => polish(Int32Array.of(deg), from))));
  });
}
