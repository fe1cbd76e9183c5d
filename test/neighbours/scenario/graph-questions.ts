import type { Chat } from 'heddle';
import { expect } from 'vitest';
import { cardFor } from '../harness/card.js';
import type { Neighbour } from '../harness/neighbour.js';
import type { Stage } from '../harness/stage.js';
import { play } from './index.js';
import { expectAtRest, screenOf, turn, type Step } from './observe.js';

type Answer = 'Approve' | 'Decline' | 'cancel';

const openQuestions = (chat: Chat<any>): (string | undefined)[] =>
  chat.snapshot.interrupts.map((_, index) => /Drop (\w+)\?/.exec(cardFor(chat, index).text)?.[1]);

async function tidy(stage: Stage, asked: string[]): Promise<Chat<any>> {
  const chat = stage.open();
  await chat.send('Tidy up');
  expect(openQuestions(chat).sort()).toEqual([...asked].sort());
  return chat;
}

/** Answers the question about each table, and checks that exactly the approved ones are dropped. */
const answering =
  (asked: string[], answers: Record<string, Answer>, runs: number): Step =>
  async (stage) => {
    const chat = await tidy(stage, asked);
    for (const [table, answer] of Object.entries(answers)) {
      expect(openQuestions(chat)).toContain(table);
      const index = openQuestions(chat).indexOf(table);
      await (answer === 'cancel'
        ? chat.decline(chat.snapshot.interrupts[index]!.id)
        : cardFor(chat, index).press(answer));
    }
    expect(stage.dropped().sort()).toEqual(
      Object.keys(answers)
        .filter((table) => answers[table] === 'Approve')
        .sort(),
    );
    expectAtRest(chat);
    expect([screenOf(chat), stage.runs()]).toEqual([turn('Tidy up'), runs]);
  };

const typingOver =
  (asked: string[]): Step =>
  async (stage) => {
    const chat = await tidy(stage, asked);
    await chat.send('No, wait!');
    expect(stage.dropped()).toEqual([]);
    expectAtRest(chat);
    expect(screenOf(chat)).toEqual([...turn('Tidy up'), ...turn('No, wait!')]);
  };

/** The message waits behind a question that the refusal of the first has led to. */
const typingOverTheFirst: Step = async (stage) => {
  const chat = await tidy(stage, ['users']);
  await chat.send('No, wait!');
  expect([openQuestions(chat), chat.snapshot.messages.at(-1)!.status]).toEqual([['orders'], 'queued']);
  await cardFor(chat).press('Decline');
  expectAtRest(chat);
  expect([screenOf(chat), stage.dropped()]).toEqual([[...turn('Tidy up'), ...turn('No, wait!')], []]);
};

const [ONE, BOTH] = [['users'], ['users', 'orders']];

/** Where questions come with no ids, the graph cannot tell their answers apart. */
const oneRefusalForAll: Step = async (stage) => {
  const chat = await tidy(stage, BOTH);
  await cardFor(chat, 1).press('Approve');
  await cardFor(chat, 0).press('Decline');
  expectAtRest(chat);
  expect(stage.dropped()).toEqual([]);
};

const GRAPHS: Record<string, Record<string, Step>> = {
  plain: {
    approved: answering(ONE, { users: 'Approve' }, 2),
    declined: answering(ONE, { users: 'Decline' }, 2),
    cancelled: answering(ONE, { users: 'cancel' }, 2),
    'typed over': typingOver(ONE),
  },
  parallel: {
    'both approved': answering(BOTH, { users: 'Approve', orders: 'Approve' }, 2),
    'one approved': answering(BOTH, { users: 'Decline', orders: 'Approve' }, 2),
    'both refused': answering(BOTH, { users: 'cancel', orders: 'Decline' }, 2),
    'typed over': typingOver(BOTH),
  },
  sequence: {
    'the second approved': answering(ONE, { users: 'Decline', orders: 'Approve' }, 3),
    'both refused': answering(ONE, { users: 'cancel', orders: 'Decline' }, 3),
    'typed over': typingOverTheFirst,
  },
};

/** Plays LangGraph's plain graphs, which ask by the `on_interrupt` event and, under another name, by an outcome. */
export function playGraphQuestions(neighbour: Neighbour): void {
  for (const [graph, steps] of Object.entries(GRAPHS))
    for (const variant of [graph, `${graph}-outcome`]) {
      const lacksIds = neighbour.folder === 'langgraph-js' && variant === 'parallel';
      play(neighbour, lacksIds ? { ...steps, 'one approved': oneRefusalForAll } : steps, variant);
    }
}
