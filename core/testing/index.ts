export { record, replay, type Recording } from './recording.js';
export type { ScriptReply, ScriptStep } from './script.js';
export {
  scriptedAgent,
  type Script,
  type ScriptedAgent,
  type ScriptedAgentOptions,
} from './scripted-agent.js';
