import { describe, expect, test } from 'vitest';
import type { Neighbour } from '../harness/neighbour.js';
import { setStage, waysTo } from '../harness/stage.js';
import { accepted, askedAgain, cancelled, declined, typedOver } from './approvals.js';
import { backendTool, browserTool, pdf, photo, sharedState, threeTurns } from './conversation.js';
import type { Step } from './observe.js';
import { failure, reload, stop, stopReachesModel } from './setbacks.js';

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
  'Reload in mid-run': reload,
};

/** Takes each step in each way to a framework. Heddle must have nothing to complain of in any of them. */
export function play(neighbour: Neighbour, steps: Record<string, Step>, variant?: string): void {
  describe.each(waysTo(neighbour))(`${variant ?? 'recipe'} through %s`, (way) => {
    test.for(Object.entries(steps))('%s', async ([, step]) => {
      const stage = await setStage(neighbour, way, variant);
      await step(stage);
      expect(stage.complaints()).toEqual([]);
    });
  });
}
