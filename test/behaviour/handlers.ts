import { map, timer } from 'rxjs';
import { expect, test } from 'vitest';
import { gate } from '../runtime.js';
import { part, type Driver, type Start } from './driver.js';

export function handlerBehaviour(_: Driver, start: Start) {
  test('slow handlers overlap', async () => {
    const [started, all] = [[] as string[], gate()];
    function handler(_args: unknown, { toolCallId }: { toolCallId: string }) {
      if (started.push(toolCallId) === 3) all.open();
      return all.wait;
    }
    const chat = part(
      (use) => (use.tool(() => ({ name: 'slow', description: 'Slow', handler })), use.chat()),
    );
    await start([['a', 'b', 'c'].map((id) => ({ tool: 'slow', id })), 'Done'], [chat]);
    await chat.now.send('Go');
    expect(started).toEqual(['a', 'b', 'c']);
  });

  test('an Observable gives its value, and a Map its members', async () => {
    const handler = () => timer(1).pipe(map(() => new Map([['id', 7]])));
    const chat = part(
      (use) => (use.tool(() => ({ name: 'save', description: 'Save', handler })), use.chat()),
    );
    const { agent } = await start([{ tool: 'save' }, 'Done'], [chat]);
    await chat.now.send('Go');
    expect(agent.requests[1]!.messages.at(-1)!.content).toBe('{"id":7}');
  });
}
