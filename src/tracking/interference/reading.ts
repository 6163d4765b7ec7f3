/** One other transmitter's frames, as captured through one beam. */
export interface NeighbourLevel {
  readonly address: string;
  /** The mean of its frames. */
  readonly levelDbm: number;
  readonly frameCount: number;
  /** Of all those frames together. */
  readonly airtimeS: number;
}

/** What was heard through one beam besides the robot. */
export interface Others {
  /** All that is not among the neighbours, noise included. */
  readonly levelDbm?: number;
  /** From a capture: who else was decoded, and for how long the beam was listened through. */
  readonly captured?: { readonly neighbours: readonly NeighbourLevel[]; readonly lengthS: number };
}

export interface InterferenceReading extends Others {
  /** The beam's. */
  readonly volts: readonly number[];
}
