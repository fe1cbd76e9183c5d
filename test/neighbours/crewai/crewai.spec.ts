import { expect, test } from 'vitest';
import { Neighbour } from '../harness/neighbour.js';
import { setStage } from '../harness/stage.js';
import { APPROVALS, play, SCENARIO } from '../scenario/index.js';

const neighbour = new Neighbour('crewai');

play(neighbour, SCENARIO);
play(neighbour, APPROVALS, 'outcome');

test('a cancel takes a flow that names no default outcome down its first, as the manual warns', async () => {
  const stage = await setStage(neighbour, 'agentUrl', 'careless');
  const chat = stage.open();
  await chat.send('Tidy up');
  expect(stage.dropped()).toEqual([]);
  await chat.decline(chat.snapshot.interrupts[0]!.id);
  expect(stage.dropped()).toEqual(['everything']);
});
