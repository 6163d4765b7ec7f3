import type { Readable } from 'node:stream';
import type * as z from 'zod';

/** One route of the API: enough to serve it, check its input and document it. */
export interface Route<Input = unknown> {
  readonly method: 'GET' | 'PUT' | 'POST' | 'DELETE';
  readonly path: string;
  readonly summary: string;
  /** The JSON body of a PUT or POST; the query of the others. */
  readonly input?: z.ZodType<Input>;
  /** The schema of a JSON answer, or the media type of any other. */
  readonly output: z.ZodType | string;
  readonly maxBodyBytes?: number;
  readonly isBodyOptional?: boolean;
  /** It needs no token. */
  readonly isOpen?: boolean;
  /**
   * @param isFromCommand the request said what it expects the station to steer, as espar's commands do
   * @param closed gives a signal that aborts once the answer is sent, or the client has left
   */
  handle(input: Input, isFromCommand?: boolean, closed?: () => AbortSignal): unknown;
}

/** An answer that is a file, sent as it is made. */
export class Download {
  constructor(
    readonly name: string,
    readonly body: Readable,
  ) {}
}

/** Lets the handler's argument be inferred from the schema. */
export const route = <Input = undefined>(one: Route<Input>): Route => one;

export const hasBody = ({ method }: Route): boolean => method === 'PUT' || method === 'POST';
