import { isRecord } from '../json/values.js';

/** Which app an `mcp-apps` activity names. Only the agent's side knows the address that the two names stand for. */
export interface AppAddress {
  readonly resourceUri: string;
  readonly serverHash: string | undefined;
  readonly serverId: string | undefined;
}

/** The tool call that an app shows. */
export interface AppCall {
  readonly toolInput: Readonly<Record<string, unknown>>;
  /** MCP's `CallToolResult`, once there is one. */
  readonly result: Readonly<Record<string, unknown>> | undefined;
}

const textOrNone = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

/** Reads an activity's content, of which nothing is certain. */
export function readActivity(content: unknown): AppAddress & AppCall {
  const { resourceUri, serverHash, serverId, toolInput, result } = isRecord(content) ? content : {};
  return {
    resourceUri: textOrNone(resourceUri) ?? '',
    serverHash: textOrNone(serverHash),
    serverId: textOrNone(serverId),
    toolInput: isRecord(toolInput) ? toolInput : {},
    result: isRecord(result) ? result : undefined,
  };
}

export const keyOfApp = ({ serverHash, serverId, resourceUri }: AppAddress): string =>
  JSON.stringify([serverHash, serverId, resourceUri]);
