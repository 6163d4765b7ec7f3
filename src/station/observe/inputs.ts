import type { SignalSource } from '../../../calibration/signal-source.js';
import { roundTo } from '../../../common/numbers.js';
import type { SourceSettings } from '../../home/station-settings.js';
import type { Capture } from '../../sources/capture/capture.js';
import type { PositionFeed, RoleFeed } from '../../sources/position/position-feed.js';
import {
  POSITION_ROLES,
  type PositionReport,
  type PositionRole,
} from '../../sources/position/reports.js';
import type { OpenSignalSource } from '../../sources/signal/open-signal-source.js';
import { POSTED, type SourceView } from '../state-schema.js';
import { FrameGatherer } from './frame-gatherer.js';
import { SignalPoller, type Polling } from './signal-poller.js';

/** How long after a post its sender still counts as live. */
const POST_PATIENCE_MS = 5000;

type OnReport = (report: PositionReport) => void;

/** Where sources come from: the settings, or a simulation. */
export interface SourceOpeners {
  position(
    role: PositionRole,
    settings: SourceSettings,
    onReport: OnReport,
  ): PositionFeed | undefined;
  signal(settings: SourceSettings): SignalSource | undefined;
}

export const openFeeds = (
  openers: SourceOpeners,
  settings: SourceSettings,
  onReport: (role: PositionRole, report: PositionReport) => void,
): RoleFeed[] =>
  POSITION_ROLES.flatMap((role) => {
    const feed = openers.position(role, settings, (report) => onReport(role, report));
    return feed ? [[role, feed] as const] : [];
  });

/** Every source of positions and readings, each with its own state. */
export class Inputs {
  #key?: string;
  #closeCount = 0;
  #closed: Promise<unknown> = Promise.resolve();
  #feeds: RoleFeed[] = [];
  #signal?: SignalPoller | FrameGatherer;
  readonly #posts = new Map<'robot' | 'signal', { atMs?: number; dropped: number }>();

  /** @param headingFault why the headings that come cannot be used */
  constructor(
    private readonly openers: SourceOpeners,
    private readonly polling: Polling,
    private readonly onReport: (role: PositionRole, report: PositionReport) => void,
    private readonly headingFault: () => string | undefined = () => undefined,
  ) {}

  /** @internal */
  get feeds(): readonly RoleFeed[] {
    return this.#feeds;
  }

  /** @internal */
  get signalUnheard(): string | undefined {
    return this.#signal?.source.unheard;
  }

  get signalLabel(): string | undefined {
    return this.#signal?.source.label;
  }

  /** @internal */
  get capture(): Capture | undefined {
    return this.#signal instanceof FrameGatherer ? this.#signal.capture : undefined;
  }

  get isSignalPrompt(): boolean {
    return this.#signal?.source.isPrompt ?? false;
  }

  get signalFault(): string | undefined {
    const view = this.#signal?.view;
    return view?.status === 'failed' ? view.detail : undefined;
  }

  get views(): SourceView[] {
    const nowMs = this.polling.clock.nowMs();
    const ageS = (atMs?: number): number | null =>
      atMs === undefined ? null : roundTo((nowMs - atMs) / 1000, 1);
    const feeds = this.#feeds.map(([role, { label, state }]): SourceView => {
      const { status, detail, lastReportMs, dropped } = state;
      const view = { role, label, status, detail, ageS: ageS(lastReportMs), dropped };
      const fault = role === 'heading' && status === 'live' && this.headingFault();
      return fault ? { ...view, status: 'silent', detail: fault } : view;
    });
    const posts = [...this.#posts].map(([role, { atMs, dropped }]): SourceView => {
      const isLive = nowMs - (atMs ?? -Infinity) < POST_PATIENCE_MS;
      const detail = isLive ? 'Posts are arriving.' : 'Nothing usable has been posted lately.';
      return {
        role,
        label: POSTED,
        status: isLive ? 'live' : 'silent',
        detail,
        ageS: ageS(atMs),
        dropped,
      };
    });
    return [...feeds, ...(this.#signal ? [this.#signal.view] : []), ...posts];
  }

  notePost(role: 'robot' | 'signal', isUsed: boolean): void {
    const { atMs, dropped = 0 } = this.#posts.get(role) ?? {};
    this.#posts.set(
      role,
      isUsed ? { atMs: this.polling.clock.nowMs(), dropped } : { atMs, dropped: dropped + 1 },
    );
  }

  /** Opens these sources, unless they are the ones that are open. */
  async use(settings: SourceSettings): Promise<void> {
    const key = JSON.stringify(settings);
    if (key === this.#key) return;
    this.#key = key;
    const turn = this.#closeCount + 1;
    await this.close();
    // A later change, or the station's end, has overtaken this one.
    if (turn !== this.#closeCount) return;
    this.#feeds = openFeeds(this.openers, settings, this.onReport);
    const source: OpenSignalSource | undefined = this.openers.signal(settings);
    this.#signal = source?.capture
      ? new FrameGatherer(source, source.capture, this.polling)
      : source && new SignalPoller(source, this.polling);
  }

  async close(): Promise<void> {
    const open = [...this.#feeds.splice(0).map(([, feed]) => feed), this.#signal];
    this.#signal = undefined;
    this.#closeCount++;
    this.#closed = Promise.allSettled([
      this.#closed,
      ...open.map(async (one) => one?.close()),
    ]).then(() => undefined);
    await this.#closed;
  }
}
