import { expect, test } from 'vitest';
import { createApp } from './app.js';
import { expectOneCore, expectToolAndComponent, serveStatic, visit } from './visit.js';

const ANGULAR = ['build', 'cli', 'common', 'compiler', 'compiler-cli', 'core', 'platform-browser'];

test('the Angular CLI builds for production with no warning and no other peer, and it chats', async () => {
  const angular = ANGULAR.map((name) => `@angular/${name}@21`);
  const app = await createApp('angular', [...angular, 'rxjs@7', 'tslib@2', 'typescript@5.9', 'zod@4']);
  expect(app.peers).toEqual(['@angular/core']);
  // The build also type-checks, libraries and templates included.
  expect(await app.run('ng', 'build')).not.toMatch(/warning/i);

  const page = await visit(await serveStatic(app, 'dist/app/browser'));
  await expectToolAndComponent(page);
  await expectOneCore(page);
});
