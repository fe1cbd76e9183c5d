/* global AbortController, Response */
import { modelAgent } from 'heddle/server';
import { postgresStore } from 'heddle/server/postgres';
import { redisCoordinator } from 'heddle/server/redis';

const input = { threadId: 't', runId: 'r', messages: [], tools: [], context: [] };
const options = { signal: new AbortController().signal, user: 'ann' };

const uses = [
  async () => {
    for await (const event of modelAgent({ model: 'any' })(input, options)) void event;
  },
  () => postgresStore('postgres://127.0.0.1:1/x').get('t'),
  () => redisCoordinator('redis://127.0.0.1:1').holder('t'),
];

/** Answers with the error of each use of a peer. */
export const GET = async () =>
  Response.json(await Promise.all(uses.map((use) => use().catch((error) => error.message))));
