import type { Command } from 'commander';
import { EsparError } from '../../common/errors.js';
import { writeOutput } from '../../common/files.js';
import { printable } from '../../common/text.js';
import type { Control, RunningStation } from '../control/control.js';
import { findDemonstration, keepsCommands, type Demonstration } from '../control/demonstration.js';
import { Home, type Notify } from '../home/home.js';
import { Rig } from '../model/rig.js';
import { loadSetup, type Setup } from '../model/setup.js';
import type { Figure } from '../plots/figure.js';
import { figureSvg } from '../plots/svg.js';
import { figureText } from '../plots/terminal.js';
import type { Flagged } from '../station/requests.js';
import { overridesOf, type AntennaOptions, type PlotOptions } from './options.js';
import { progress } from './progress.js';
import { nextWords } from './step-words.js';

/** What every command shares: the home folder, and where its words go. */
export class Session {
  hasPrinted = false;
  /** Set if this command goes to it, in place of the home folder. */
  demonstration?: Demonstration;
  #home?: Home;

  constructor(private readonly program: Command) {}

  get home(): Home {
    // A command may read one file several times.
    const told = new Set<string>();
    return (this.#home ??= this.homeTelling((message) => {
      if (!told.has(message)) this.note(message);
      told.add(message);
    }));
  }

  homeTelling(notify: Notify): Home {
    return new Home(this.demonstration?.folder ?? this.namedHome, notify);
  }

  get namedHome(): string | undefined {
    return this.program.opts<{ home?: string }>().home;
  }

  /** Sends this command to a running demonstration, unless the home folder has a station or a real board. */
  async findDemonstration(): Promise<void> {
    const found = await findDemonstration(this.namedHome);
    if (!found) return;
    const { folder } = this.home;
    if (await keepsCommands(this.home)) {
      this.note(
        `This acts on ${folder}, and not on the demonstration at ${found.url}. For that, add --home ${found.folder}`,
      );
      return;
    }
    [this.demonstration, this.#home] = [found, undefined];
    this.note(
      `This goes to the demonstration at ${found.url}. All of it is simulated, and nothing is kept. Stop it to work on ${folder}.`,
    );
  }

  get wantsJson(): boolean {
    return this.program.opts<{ json?: boolean }>().json === true;
  }

  setup(options: AntennaOptions = {}): Setup {
    return loadSetup(this.home, overridesOf(options));
  }

  /** For a command that moves the board or changes a setting. Most never need its code. */
  async control(options: AntennaOptions = {}): Promise<Control> {
    const { openControl } = await import('../control/open-control.js');
    return openControl(
      { home: this.home, overrides: overridesOf(options) },
      {},
      progress('Building the table'),
    );
  }

  async station(): Promise<RunningStation> {
    const { station } = await this.control();
    if (station) return station;
    throw new EsparError(
      'NO_STATION',
      `No station is running for ${this.home.folder}. Start one with "espar serve".`,
    );
  }

  /** Runs work that stores settings, and resolves once the board follows them. */
  async changeSettings<T>(work: () => T | Promise<T>, unflagged?: Flagged[]): Promise<T> {
    return (await this.control()).changeSettings(work, unflagged);
  }

  /** The step to take after one that this command has done. */
  async nextStepWords(): Promise<string[]> {
    if (this.wantsJson) return [];
    // The command has done its work, whatever else is wrong with the home folder.
    const firstRun = await (await this.control()).firstRun().catch(() => undefined);
    return firstRun && !firstRun.isDismissed ? nextWords(firstRun) : [];
  }

  rig(options?: AntennaOptions): Rig {
    return new Rig(this.setup(options));
  }

  /** Progress and warnings, on standard error. */
  readonly note = (message: string): void => console.error(printable(message));

  /** The command's result: as JSON if asked, and otherwise in words. */
  print(result: object, inWords: () => string | readonly string[]): void {
    this.hasPrinted = true;
    const marked =
      this.demonstration && !Array.isArray(result) ? { ...result, demo: true } : result;
    const text = this.wantsJson ? JSON.stringify(marked) : [inWords()].flat().join('\n');
    process.stdout.write(`${text}\n`);
  }

  save(path: string | undefined, content: () => string): void {
    if (path === undefined) return;
    writeOutput(path, content());
    this.note(`Wrote ${path}`);
  }

  /** The lines of a figure, if `--plot` asked for it. */
  plot(figure: Figure, { plot }: PlotOptions): string[] {
    return plot ? [figureText(figure), ''] : [];
  }

  saveSvg(path: string | undefined, figure: Figure): void {
    this.save(path, () => figureSvg(figure));
  }
}
