import type { Chat } from 'heddle';
import { expect } from 'vitest';
import { until } from '../../runtime.js';
import type { Stage } from '../harness/stage.js';
import { expectAtRest, expectToGoOn, lastPromptOf, screenOf, turn, type Step } from './observe.js';

const BEGUN = [...turn('Hello'), 'user: Tell a story', 'assistant: You'];

/** Leaves a chat in its second turn, with one word of the reply on screen. */
async function beginStory(stage: Stage) {
  const chat = stage.open();
  await chat.send('Hello');
  const pause = stage.model.pauseNextReply();
  const sent = chat.send('Tell a story');
  await expect.poll(() => screenOf(chat)).toEqual(BEGUN);
  expect(chat.snapshot.status).toBe('running');
  return { chat, pause, sent };
}

export const stop: Step = async (stage) => {
  const { chat, pause, sent } = await beginStory(stage);
  chat.stop();
  await sent;
  expectAtRest(chat);
  expect(screenOf(chat)).toEqual(BEGUN);
  expect(chat.snapshot.messages.at(-1)!.status).toBe('cancelled');

  pause.resume();
  await chat.send('Thanks');
  expectAtRest(chat);
  // A framework that keeps its own history may have the stopped reply whole, or not at all.
  const screen = screenOf(chat);
  expect([...screen.slice(0, 3), ...screen.slice(-2)]).toEqual([...BEGUN.slice(0, 3), ...turn('Thanks')]);
  expect(screen.length).toBeLessThanOrEqual(6);
};

export const stopReachesModel: Step = async (stage) => {
  const { chat, pause } = await beginStory(stage);
  chat.stop();
  await expect.poll(() => pause.isAbandoned, { timeout: 3000 }).toBe(true);
};

async function fail(stage: Stage): Promise<Chat<any>> {
  const chat = stage.open();
  await chat.send('Hello');
  stage.model.isBroken = true;
  await chat.send('Still there?');
  expect(chat.snapshot).toMatchObject({ status: 'error', error: { message: expect.stringMatching(/\w/) } });
  expect(screenOf(chat)).toEqual([...turn('Hello'), 'user: Still there?']);
  stage.model.isBroken = false;
  return chat;
}

export const failure: Step = async (stage) => {
  const chat = await fail(stage);
  await chat.send('Thanks');
  expectAtRest(chat);
  expect(screenOf(chat)).toEqual([...turn('Hello'), 'user: Still there?', ...turn('Thanks')]);
};

export const retry: Step = async (stage) => {
  const chat = await fail(stage);
  await chat.retry();
  expectAtRest(chat);
  expect(screenOf(chat)).toEqual([...turn('Hello'), ...turn('Still there?')]);
  expect(lastPromptOf(stage)).toEqual([...turn('Hello'), 'user: Still there?']);
};

export const reload: Step = async (stage) => {
  const { chat: before, pause } = await beginStory(stage);
  stage.closePages();
  const chat = stage.open({ threadId: before.snapshot.threadId });

  if (stage.storesThreads) {
    await expect.poll(() => screenOf(chat)).toEqual(BEGUN);
    pause.resume();
    await until(chat, ({ status }) => status !== 'running');
    expect(screenOf(chat)).toEqual([...turn('Hello'), ...turn('Tell a story')]);
    expect(stage.model.prompts).toHaveLength(2);
    return expectToGoOn(stage, chat);
  }
  // With no runtime, the run and the history end with the page. A framework may bring its own history back.
  pause.resume();
  await chat.send('Thanks');
  expectAtRest(chat);
  expect(screenOf(chat).slice(-2)).toEqual(turn('Thanks'));
};
