import { describe, expect, test } from 'vitest';
import type { Neighbour } from '../harness/neighbour.js';
import { setStage, waysTo } from '../harness/stage.js';
import { accepted, askedAgain, cancelled, declined, typedOver } from './approvals.js';
import { backendTool, browserTool, pdf, photo, sharedState, threeTurns } from './conversation.js';
import type { Step } from './observe.js';
import { failure, reload, retry, stop, stopReachesModel } from './setbacks.js';
import { isPromised } from './table.js';

export const APPROVALS = {
  'Approval: accepted': accepted,
  'Approval: declined': declined,
  'Approval: cancelled': cancelled,
  'Approval: typed over': typedOver,
  'Approval: asked again': askedAgain,
};

/** The scenario, by the rows of the table in docs/backends.md. */
export const SCENARIO = {
  'Three turns': threeTurns,
  'Backend tool': backendTool,
  'Browser tool': browserTool,
  'Shared state': sharedState,
  ...APPROVALS,
  Photo: photo,
  PDF: pdf,
  Stop: stop,
  'Stop reaches the model': stopReachesModel,
  Failure: failure,
  Retry: retry,
  'Reload in mid-run': reload,
};

function isExpected(complaint: string, folder: string, step: Step): boolean {
  if (step === failure || step === retry) return /The agent failed|named another run/.test(complaint);
  // This adapter ends each run under the id that LangGraph's server gave it.
  return folder === 'langgraph-js' && complaint.includes('named another run');
}

/** Takes each step in each way to a framework. A step that the manual says the framework lacks must fail. */
export function play(neighbour: Neighbour, steps: Record<string, Step>, variant?: string): void {
  describe.each(waysTo(neighbour))(`${variant ?? 'recipe'} through %s`, (way) => {
    for (const [name, step] of Object.entries(steps))
      test(name, { fails: !isPromised(neighbour.folder, name) }, async () => {
        const stage = await setStage(neighbour, way, variant);
        await step(stage);
        expect(stage.complaints().filter((each) => !isExpected(each, neighbour.folder, step))).toEqual([]);
      });
  });
}
