import type { ChatSnapshot } from 'heddle';

/** The contents of a chat's activities of one type. */
export const activitiesOf = ({ messages }: Pick<ChatSnapshot, 'messages'>, type = 'mcp-apps'): any[] =>
  messages.flatMap((each) => (each.role === 'activity' && each.activityType === type ? [each.content] : []));

/** Sends an app's request to a runtime as a browser does. It gives the result, or the HTTP status of a refusal. */
export async function askAsApp(
  { url }: { url: string },
  request: unknown,
  { user = 'ann', threadId = 'any', more = {} } = {},
): Promise<any> {
  const forwardedProps = { heddle: { ephemeral: true }, __proxiedMCPRequest: request };
  const response = await fetch(`${url}/agent/default/run`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'x-user': user },
    body: JSON.stringify({ threadId, runId: crypto.randomUUID(), messages: [], forwardedProps, ...more }),
  });
  const text = await response.text();
  return response.ok ? JSON.parse(text.slice(text.lastIndexOf('\ndata: ') + 7)).result : response.status;
}

export const toolCall = (serverId: string, name: string, args: object = {}) => ({
  serverId,
  method: 'tools/call',
  params: { name, arguments: args },
});

/** The tools in a request to OpenAI's chat API. */
export const namesIn = (request: any): string[] =>
  (request.tools ?? []).map((tool: any) => tool.function.name);
