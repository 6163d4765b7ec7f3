/** How things must be connected or placed for the next readings. */
export type Pose =
  | {
      readonly kind: 'standard';
      readonly standard: 'short' | 'open' | 'load';
      readonly isFixture?: boolean;
    }
  | { readonly kind: 'feed' }
  | { readonly kind: 'element'; readonly element: number }
  | { readonly kind: 'robot'; readonly bearingDeg: number };

/** Whoever has hands: a person at a terminal or a page, or a simulation. */
export interface Operator {
  /**
   * Resolves once things are so.
   * @returns the pose as taken; a robot may have been parked on another bearing than the one asked
   */
  arrange(pose: Pose): Promise<Pose>;
  tell(message: string): void;
  progress(done: number, total: number): void;
}

export function instructionFor(pose: Pose): string {
  switch (pose.kind) {
    case 'standard':
      return pose.isFixture
        ? 'Short the fixture, at the very place where the load will be.'
        : `Put the ${pose.standard} standard on the end of the analyser's cable.`;
    case 'feed':
      return "Connect the analyser in the radio's place, and stand a metre or more from the antenna.";
    case 'element':
      return `Unscrew rod ${pose.element}, and put the fixture on its load.`;
    case 'robot':
      return (
        `Park the robot at a true bearing of about ${pose.bearingDeg}°, in the open and 10 m or ` +
        'more away, and keep it sending.'
      );
  }
}
