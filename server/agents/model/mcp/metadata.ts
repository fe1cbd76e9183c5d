import { isRecord } from '#basics';

// What MCP Apps adds to a tool. The tools of `@ai-sdk/mcp` keep it in the same place as those of the official SDK.

const metaOf = (tool: object): Record<string, unknown> =>
  '_meta' in tool && isRecord(tool._meta) ? tool._meta : {};

function uiOf(tool: object): Record<string, unknown> {
  const { ui } = metaOf(tool);
  return isRecord(ui) ? ui : {};
}

/** A tool that says nothing is for both. One that says something unreadable is for neither. */
export function isVisibleTo(caller: 'model' | 'app', tool: object): boolean {
  const { visibility } = uiOf(tool);
  return visibility == null || (Array.isArray(visibility) && visibility.includes(caller));
}

/** The resource of the app that shows a tool's result. */
export function resourceUriOf(tool: object): string | undefined {
  return [uiOf(tool).resourceUri, metaOf(tool)['ui/resourceUri']].find((uri) => typeof uri === 'string');
}
