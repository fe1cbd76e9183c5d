import { HeddleError } from 'heddle';

/** Loads an optional peer, and says what to install if it is not there. */
export async function loadPeer<Module>(
  load: () => Promise<Module>,
  user: string,
  name: string,
): Promise<Module> {
  try {
    return await load();
  } catch (cause) {
    throw new HeddleError(
      'unavailable',
      `${user} could not load its dependency. Install it on the server with \`npm install ${name}\`.`,
      { cause },
    );
  }
}
