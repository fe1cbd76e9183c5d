import { HeddleError } from '../errors.js';

/** Only a client of a plain endpoint needs this part, so the others never download it. */
export const loadIntake = (): Promise<typeof import('./intake.js')> =>
  import('./intake.js').catch((cause: unknown) => {
    throw new HeddleError('network', 'Could not load a part of the app. Reload the page.', { cause });
  });
