import { describe, expect, test } from 'vitest';
import { hasChromium } from '../../test/chromium.js';
import { logging, openSandbox } from '../../test/sandbox/harness.js';

/** Runs an interface to its end, and gives what it logged. An error in it fails the test. */
async function outputOf({ html = '', functions = '', expressions = [] as string[] }) {
  const { frame, generate, expectOutput, expectErrors } = await openSandbox();
  const args = logging([...expressions, '', 'log("end")'], html);
  await generate({ ...args, jsFunctions: `${args.jsFunctions}\n${functions}` });
  await expectOutput().toContain('end;');
  await expectErrors().toEqual([]);
  return (await frame.locator('output').textContent())!.split(';').slice(0, -2);
}

describe.skipIf(!hasChromium)('code that was written for an ordinary page', () => {
  const waiting = (place: string) => `{
    const say = (what) => () => log('${place} ' + what);
    document.addEventListener('DOMContentLoaded', say('document'));
    addEventListener('DOMContentLoaded', say('window'));
    window.addEventListener('load', say('load'), false);
    const removed = say('removed');
    addEventListener('load', removed);
    removeEventListener('load', removed);
  }`;

  test('hears once that the page has loaded, wherever it listens', async () => {
    const output = await outputOf({
      html: `<script>${waiting('html')}</script>`,
      functions: waiting('functions'),
      expressions: [waiting('plain'), `await 0; ${waiting('async')}`],
    });
    const expected = ['html', 'functions', 'plain', 'async'].flatMap((place) =>
      ['document', 'window', 'load'].map((what) => `${place} ${what}`),
    );
    expect(output.toSorted()).toEqual(expected.toSorted());
  });

  test('runs each onload once, after the functions', async () => {
    const output = await outputOf({
      html: '<body onload="init()">',
      functions: 'function init() { log("body") }',
      expressions: ['window.onload = () => log("window")', 'document.body.onload = async () => log("again")'],
    });
    expect(output).toEqual(['body', 'window', 'again']);
  });

  test('starts once, however it asks for readyState', async () => {
    const output = await outputOf({
      expressions: [
        'document.readyState === "loading" ? addEventListener("DOMContentLoaded", () => log(1)) : log(1)',
        'document.addEventListener("DOMContentLoaded", () => log(2)); if (document.readyState !== "loading") log(2)',
        'if (document.readyState === "complete") log(3)',
        'document.onreadystatechange = () => document.readyState === "complete" && log(4)',
        'addEventListener("DOMContentLoaded", () => addEventListener("load", () => log(5)))',
      ],
    });
    expect(output).toEqual(['1', '2', '3', '4', '5']);
  });

  test('sees what was declared beside an await', async () => {
    const output = await outputOf({
      functions:
        'const load = async () => ({ a: 1, b: [2] }); var old; let older; const show = () => log(data.a)',
      expressions: [
        'const data = await load()',
        'show()',
        'let { a, b: [größe] } = await (load()), count = 0; function up() { count++ } class Box {} { const inner = 1 }',
        'up(); count += 10; up(); log([a, größe, count, typeof Box, typeof inner])',
        'var old = await 3; let older = 4; const name = "five" // a comment',
        'log([old, older, name]); var data = { a: 6 }; show()',
      ],
    });
    expect(output).toEqual(['1', '1,2,12,function,undefined', '3,4,five', '6']);
  });

  test('is told of a syntax error beside an await', async () => {
    const { generate, expectErrors, expectOutput } = await openSandbox();
    await generate(logging(['const a = await (', 'log("on")']));
    await expectErrors().toEqual([expect.stringContaining('SyntaxError')]);
    await expectOutput().toBe('on;');
  });

  test('has storage and cookies in memory, apart from the host’s', async () => {
    const { page, generate, expectOutput } = await openSandbox();
    await page.evaluate('localStorage.best = "host"; document.cookie = "session=host"');
    const steps = [
      'log([localStorage.getItem("best"), document.cookie] + "")',
      'localStorage.setItem("best", 7); localStorage.name = "Ann"; log(JSON.stringify(localStorage))',
      'log([localStorage.length, localStorage.key(1), localStorage.best, sessionStorage.length])',
      'localStorage.removeItem("best"); log(Object.keys(localStorage)); localStorage.clear(); log(localStorage.length)',
      'for (const text of ["a=1; path=/", "b=2", "c=3", "a=4", "b=; max-age=0"]) document.cookie = text',
      'log(document.cookie)',
    ];
    await generate(logging(steps, '<script>sessionStorage.getItem("early")</script>'));
    await expectOutput().toBe(',;{"best":"7","name":"Ann"};2,name,7,0;name;0;a=4; c=3;');
    expect(await page.evaluate('[localStorage.best, document.cookie]')).toEqual(['host', 'session=host']);
  });
});
