import { complex } from '../../../common/complex.js';
import { elementCountOf, type Antenna } from '../../antenna/antenna.js';
import { OperatingPoint } from '../../antenna/operating-point.js';
import type { PortModel } from '../../antenna/port-model.js';
import type { GroundModel } from '../../solver/disc/ground-model.js';
import { solveAntenna, solveGround } from '../../solver/solve.js';
import type { BiasedAntenna } from '../../beams/biased-antenna.js';
import { climb, type Climb } from './climb.js';
import { frequenciesOf, Genome } from './genome.js';
import type { Plan } from './plan.js';
import type { Genes, Problem } from './problem.js';
import { assessSteering, distinctAzimuthsDeg, softWorstDb, withVaricaps } from './steered.js';
import { weightedScore } from './weighted.js';

/** A share of a search's work, as plain data. */
export interface Task {
  readonly plan: Plan;
  readonly starts: readonly Genes[];
  /** If given, each start is climbed to within this of its summit. Otherwise it is only scored. */
  readonly toleranceDb?: number;
}

/** Whatever does a search's tasks: this thread, or a pool of them. */
export interface Workforce {
  /** How many tasks it can do at once. */
  readonly size: number;
  run(task: Task): Promise<Climb[]>;
}

/** Does tasks, and keeps what the tasks of one plan share. */
export class Evaluator {
  #last?: { readonly key: string; readonly problem: Problem };

  run({ plan, starts, toleranceDb }: Task): Climb[] {
    const key = JSON.stringify(plan);
    if (this.#last?.key !== key) this.#last = { key, problem: problemOf(plan) };
    const { problem } = this.#last;
    return starts.map((genes) =>
      toleranceDb === undefined
        ? { genes, score: problem(genes).score, evaluations: 1 }
        : climb(problem, genes, toleranceDb),
    );
  }
}

export function onThisThread(): Workforce {
  const evaluator = new Evaluator();
  return { size: 1, run: (task) => Promise.resolve(evaluator.run(task)) };
}

function problemOf(plan: Plan): Problem {
  const { objective } = plan;
  const genome = new Genome(plan);
  const solvers = frequenciesOf(plan).map((mhz) =>
    solverAt(mhz, solveGround(genome.envelope, mhz)),
  );
  if (objective.kind === 'weighted') {
    return (genes) => {
      const { antenna, reactancesOhm } = genome.express(genes);
      const loadsOhm = reactancesOhm.map((ohm) => complex(objective.resistanceOhm, ohm));
      const point = new OperatingPoint(solvers[0](antenna), loadsOhm, antenna.match);
      return { score: weightedScore(point, objective) };
    };
  }
  const azimuthsDeg = distinctAzimuthsDeg(elementCountOf(plan.antenna));
  const antennasOf = (genes: Genes): BiasedAntenna[] => {
    const { antenna } = genome.express(genes);
    return solvers.map((solve) => withVaricaps(solve(antenna), objective.diode, antenna.match));
  };
  return (genes) => assessSteering(antennasOf, genes, azimuthsDeg, softWorstDb);
}

/** Keeps its last model, since a change of loads or match leaves the metal as it was. */
function solverAt(frequencyMhz: number, ground?: GroundModel): (antenna: Antenna) => PortModel {
  let last: { key: string; model: PortModel } | undefined;
  return (antenna) => {
    const key = JSON.stringify([antenna.feedHeightMm, antenna.ring, antenna.rods]);
    if (last?.key !== key) last = { key, model: solveAntenna(antenna, frequencyMhz, { ground }) };
    return last.model;
  };
}
