import type { Agent } from 'heddle/server';

/** Reports the two stages of an agent's run: before its first word, and after. */
export const withSteps = (agent: Agent): Agent =>
  async function* (input, options) {
    let stepName = 'Reading the question';
    for await (const event of agent(input, options)) {
      const beginsToWrite = event.type === 'TEXT_MESSAGE_START' && stepName !== 'Writing the answer';
      if (beginsToWrite || event.type === 'RUN_FINISHED') yield { type: 'STEP_FINISHED', stepName };
      if (beginsToWrite) yield { type: 'STEP_STARTED', stepName: (stepName = 'Writing the answer') };
      yield event;
      if (event.type === 'RUN_STARTED') yield { type: 'STEP_STARTED', stepName };
    }
  };
