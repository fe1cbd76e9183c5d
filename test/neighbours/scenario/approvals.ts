import type { Chat } from 'heddle';
import { expect } from 'vitest';
import { callsOf } from '../../runtime.js';
import { cardFor } from '../harness/card.js';
import type { Stage } from '../harness/stage.js';
import { expectAtRest, expectToGoOn, lastPromptOf, line, screenOf, turn, type Step } from './observe.js';

const ASKED = ['user: Drop users', 'card: drop_table'];

async function askToDrop(stage: Stage): Promise<Chat<any>> {
  const chat = stage.open();
  await chat.send('Drop users');
  expect([chat.snapshot.status, chat.snapshot.interrupts.length]).toEqual(['waiting', 1]);
  expect(cardFor(chat).text).toMatch(/drop/i);
  expect([stage.runs(), stage.dropped()]).toEqual([1, []]);
  return chat;
}

export const accepted: Step = async (stage) => {
  const chat = await askToDrop(stage);
  await cardFor(chat).press('Approve');
  expectAtRest(chat);
  expect(screenOf(chat)).toEqual([...ASKED, line('assistant', 'Dropped')]);
  expect([stage.runs(), stage.dropped()]).toEqual([2, ['users']]);

  await expectToGoOn(stage, chat);
  expect(callsOf(chat)).toMatchObject([{ status: 'complete' }]);
  expect(stage.dropped()).toEqual(['users']);
};

const refused =
  (refuse: (chat: Chat<any>) => Promise<void>): Step =>
  async (stage) => {
    const chat = await askToDrop(stage);
    await refuse(chat);
    expect([stage.runs(), stage.dropped()]).toEqual([2, []]);
    expectAtRest(chat);

    await expectToGoOn(stage, chat);
    expect(stage.dropped()).toEqual([]);
  };

export const declined = refused((chat) => cardFor(chat).press('Decline'));

export const cancelled = refused((chat) => chat.decline(chat.snapshot.interrupts[0]!.id));

export const typedOver: Step = async (stage) => {
  const chat = await askToDrop(stage);
  await chat.send('No, wait!');
  expect(stage.dropped()).toEqual([]);
  expectAtRest(chat);
  expect(screenOf(chat).slice(-2)).toEqual(turn('No, wait!'));
  expect(stage.runs()).toBe(3);

  await expectToGoOn(stage, chat);
  for (const lines of [screenOf(chat), lastPromptOf(stage)])
    expect(lines.filter((each) => each.includes('No, wait!'))).toEqual(turn('No, wait!'));
  expect(stage.dropped()).toEqual([]);
};

export const askedAgain: Step = async (stage) => {
  const chat = await askToDrop(stage);
  await cardFor(chat).press('Approve');
  await chat.send('Drop orders');
  expect([chat.snapshot.status, stage.dropped()]).toEqual(['waiting', ['users']]);
  await cardFor(chat).press('Decline');
  expectAtRest(chat);
  expect(stage.dropped()).toEqual(['users']);
};
