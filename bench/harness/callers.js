// The server benchmark's clients. They have a process of their own, so that only the server's CPU time counts.
import { postRun } from './runtime.js';

process.on('message', async ({ url, threadIds }) => {
  const runs = await Promise.all(threadIds.map((threadId) => postRun(url, threadId)));
  process.send(
    runs.map((events) => ({
      count: events.length,
      text: events.map(({ delta }) => delta ?? '').join(''),
      last: events.at(-1).type,
    })),
  );
});
