export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

export const addressText = ({ host, port }: Endpoint): string =>
  host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;

/** Reads `HOST:PORT`, of which either part may be left out. An IPv6 address stands in brackets. */
export function addressOf(place: string): Partial<Endpoint> | undefined {
  const parts = /^(\[[^\]]+\]|[^:/[\]]*)(?::(\d+))?\/?$/.exec(place);
  if (!parts) return undefined;
  const [, host, port] = parts;
  return { ...(host && { host: host.replace(/[[\]]/g, '') }), ...(port && { port: Number(port) }) };
}

export const isLoopbackHost = (host: string): boolean => /^(127\.|::1$|localhost$)/.test(host);
