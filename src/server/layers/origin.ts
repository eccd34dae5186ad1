import type { Socket } from 'node:net';
import { isLoopback, plainAddress } from '../../engine/access/networks.ts';

/** Where a connection comes from. */
export interface Origin {
  /** The one that a user's allowed networks and the logs go by. */
  readonly address: string;
  /** The client's, as a proxy gives it. */
  readonly forwardedFor?: string;
  /** Whether it began on this machine. */
  readonly isLocal: boolean;
  readonly isSecure: boolean;
}

export function originOf(socket: Socket): Origin {
  const address = plainAddress(socket.remoteAddress ?? '');
  return { address, isLocal: isLoopback(address), isSecure: false };
}

/** Anyone who reaches the port can name any client, so that makes nobody local, and counts only if `isTrusted`. */
export function forwarded(origin: Origin, client: string | undefined, isTrusted: boolean): Origin {
  const forwardedFor = client && plainAddress(client);
  return { ...origin, forwardedFor, address: (isTrusted && forwardedFor) || origin.address, isLocal: false };
}
