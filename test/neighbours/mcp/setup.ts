import { install } from '../harness/environment.js';

/** The MCP tests import their packages, so these must be there before any test file is read. */
export default (): Promise<void> => install('mcp');
