import { readFileSync } from 'node:fs';
import { pathIn } from '../harness/environment.js';

/** Each framework's folder, by its name in the manual. */
export const FRAMEWORKS: Record<string, string> = {
  LangGraph: 'langgraph',
  'LangGraph.js': 'langgraph-js',
  'Pydantic AI': 'pydantic-ai',
  'Google ADK': 'adk',
  'Agent Framework': 'agent-framework',
  Strands: 'strands',
  CrewAI: 'crewai',
  Mastra: 'mastra',
};

export const MANUAL = readFileSync(pathIn('../../docs/backends.md'), 'utf8');

/** What the manual's table says of a step with a framework. A step that it does not list must work. */
export function isPromised(folder: string, step: string): boolean {
  const rows = MANUAL.split('\n').map((line) => line.split('|').map((cell) => cell.trim()));
  const column = rows.find((cells) => cells[1] === 'Step')!.findIndex((name) => FRAMEWORKS[name] === folder);
  return !rows.find((cells) => cells[1] === step)?.[column]!.startsWith('No');
}
