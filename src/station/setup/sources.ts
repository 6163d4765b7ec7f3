import { BusyError, InputError } from '../../../common/errors.js';
import { readConfig } from '../../home/config.js';
import type { SourceSettings } from '../../home/station-settings.js';
import { httpRefusal } from '../../sources/http-guard.js';
import { ownPortOf } from '../../sources/own-port.js';
import { POSITION_ROLES } from '../../sources/position/reports.js';
import {
  namedIn,
  type SourcesRequest,
  type SourcesView,
  type SourceTests,
} from '../../tasks/sources/schemas.js';
import { checkPorts, sourcesChange, sourcesViewOf } from '../../tasks/sources/source-settings.js';
import { testFeeds, testOf, testSources } from '../../tasks/sources/source-test.js';
import { checkSignal } from '../doctor.js';
import { POSTED } from '../state-schema.js';
import type { Station } from '../station.js';
import { refuseInDemo } from './steps.js';

/** A station's sources, as a client over HTTP may show, test and change them. */
export class SourceSetup {
  #isTesting = false;

  constructor(private readonly station: Station) {}

  view(): SourcesView {
    const { config, senses } = this.station;
    const conditions = senses.inputs.views.filter(({ label }) => label !== POSTED);
    return sourcesViewOf(config.sources, this.#stored(), conditions);
  }

  async change(request: SourcesRequest): Promise<SourcesView> {
    this.#check(request);
    await this.station.change({ sources: sourcesChange(request) });
    await this.station.flush();
    return this.view();
  }

  /** With none named, tests those in force. */
  async test(request: SourcesRequest): Promise<SourceTests> {
    if (namedIn(request).length === 0) return this.#testInForce();
    this.#check(request);
    if (this.#isTesting)
      throw new BusyError('BUSY', 'A source is being tested. Wait a few seconds.');
    const { config, senses, clock, closing } = this.station;
    // The source that would be replaced must let go of a port that the new one needs.
    const displaced = POSITION_ROLES.filter((role) => {
      const port = ownPortOf(config.sources[role]);
      const wanted = POSITION_ROLES.map((one) => ownPortOf(request[one] ?? undefined));
      return port !== undefined && wanted.includes(port);
    });
    this.#isTesting = true;
    try {
      const removed = Object.fromEntries(displaced.map((role) => [role, undefined]));
      await senses.inputs.use({ ...config.sources, ...removed });
      return await testSources(request, { clock, signal: closing });
    } finally {
      this.#isTesting = false;
      if (!closing.aborted) await senses.inputs.use(this.station.config.sources);
    }
  }

  async #testInForce(): Promise<SourceTests> {
    const { config, senses, clock, closing } = this.station;
    const [ofFeeds, ofSignal] = await Promise.all([
      testFeeds([...senses.inputs.feeds], config.sources, { clock, signal: closing }),
      checkSignal(this.station, undefined, closing),
    ]);
    return { tests: [...ofFeeds, ...ofSignal.map((check) => testOf('signal', check))] };
  }

  #check(request: SourcesRequest): void {
    for (const [role, settings] of namedIn(request)) {
      const refusal = httpRefusal(role, settings);
      if (refusal) throw refusal;
    }
    refuseInDemo(this.station, 'sources');
    checkPorts(request, { ...this.station.config.sources, ...sourcesChange(request) });
  }

  /** Undefined while the file is wrong, which the state reports. */
  #stored(): SourceSettings | undefined {
    try {
      return readConfig(this.station.setup.home).sources;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}
