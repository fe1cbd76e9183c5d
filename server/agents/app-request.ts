import type { RunAgentInput } from 'heddle';
import { isRecord } from '#basics';
import { extensionsOf } from '#protocol';

/** The member of `forwardedProps` in which an MCP App's request travels to its server. */
export const APP_REQUEST = '__proxiedMCPRequest';

type Request = Pick<RunAgentInput, 'forwardedProps'>;

/** The request as the browser wrote it, unchecked. */
export const appRequestOf = ({ forwardedProps }: Request): unknown =>
  (isRecord(forwardedProps) && forwardedProps[APP_REQUEST]) || undefined;

/** Whether a run does nothing but carry an app's request. */
export const isAppRequest = (request: Request): boolean =>
  !!extensionsOf(request).ephemeral && !!appRequestOf(request);
