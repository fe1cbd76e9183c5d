export { record, replay, type Recording } from './recording.js';
export type { ScriptReply, ScriptStep } from './script.js';
export {
  scriptedAgent,
  type Script,
  type ScriptedAgent,
  type ScriptedAgentOptions,
} from './scripted-agent.js';
export type { ScriptedThread } from './runtime/kept-threads.js';
export { scriptedRuntime, type ScriptedRuntime, type ScriptedRuntimeOptions } from './scripted-runtime.js';
