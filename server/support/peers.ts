// For loading optional peers. Each `import()` stands directly in a `try`: only then do bundlers let a missing one pass.
import { HeddleError } from 'heddle';

/** Says what to install, when `user` could not load an optional peer. */
export const missingPeer = (user: string, name: string, cause: unknown): HeddleError =>
  new HeddleError(
    'unavailable',
    `${user} could not load its dependency. Install it on the server with \`npm install ${name}\`.`,
    { cause },
  );

/** Next.js with webpack gives an empty module for an optional peer that is not installed. This throws for one. */
export function unlessEmpty<Module extends object>(module: Module): Module {
  const { default: main, ...named } = module as { default?: object };
  if (!Object.keys({ ...main, ...named }).length) throw new Error('The bundler left the package out.');
  return module;
}
