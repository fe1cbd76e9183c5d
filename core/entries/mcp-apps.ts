// `#mcp-apps`: the host's side of the MCP Apps protocol, without the frame.
export * from '../mcp-apps/activity.js';
export * from '../mcp-apps/host.js';
export * from '../mcp-apps/resource.js';
export * from '../mcp-apps/rpc.js';
