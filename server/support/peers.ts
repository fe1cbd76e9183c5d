import { HeddleError } from 'heddle';

/** Says what to install, when `user` could not load an optional peer. */
export const missingPeer = (user: string, name: string, cause: unknown): HeddleError =>
  new HeddleError(
    'unavailable',
    `${user} could not load its dependency. Install it on the server with \`npm install ${name}\`.`,
    { cause },
  );

/** Loads an optional peer, and says what to install if it is not there. */
export const loadPeer = <Module>(load: () => Promise<Module>, user: string, name: string): Promise<Module> =>
  load().catch((cause: unknown) => {
    throw missingPeer(user, name, cause);
  });
