import { defineTool, streaming, type SuggestionsConfig } from 'heddle';
import { z } from 'zod';
import type { Assistant } from '../shared/chat.js';
import { SCENES } from './devices.js';
import { applyScene, brightnessSchema, lights, setBrightness } from './home.js';
import { INSTRUCTIONS } from './instructions.js';

export const assistant: Assistant = {
  agentId: 'smart-home',
  greeting: 'Welcome home',
  introduction: 'Ask for a light or a scene. The answer comes with controls that work.',
  placeholder: 'Ask about your home',
  panel: 'Home',
  system: INSTRUCTIONS,
};

export const suggestions: SuggestionsConfig = {
  available: 'always',
  suggestions: [
    { title: 'Show all scenes', message: 'Show all scenes' },
    { title: 'Dim the kitchen', message: 'Dim the kitchen to 20' },
    { title: 'What’s on?', message: 'Which lights are on?' },
    { title: 'Movie night', message: 'Set up movie night' },
  ],
};

const lightId = z.string().describe('An id from list_lights');
const sceneId = z.string().describe('An id from list_scenes');

export const tools = {
  listLights: defineTool({
    name: 'list_lights',
    description: 'Lists the lights, with the brightness of each',
    handler: () => lights.get(),
  }),
  listScenes: defineTool({
    name: 'list_scenes',
    description: 'Lists the scenes, with the brightness that each gives the lights',
    handler: () => SCENES,
  }),
  setBrightness: defineTool({
    name: 'set_brightness',
    description: 'Sets the brightness of a light, from 0 (off) to 100',
    schema: z.object({ lightId, brightness: brightnessSchema }),
    handler: (args) => setBrightness(args.lightId, args.brightness),
  }),
  applyScene: defineTool({
    name: 'apply_scene',
    description: 'Sets all the lights as a scene has them',
    schema: z.object({ sceneId }),
    handler: (args) => applyScene(args.sceneId),
  }),
};

/** What the model may draw. Each page pairs these with components of its own. */
export const catalog = {
  markdown: { name: 'Markdown', description: 'Text, as Markdown' },
  card: { name: 'Card', description: 'A titled group of lights and scenes' },
  light: { name: 'Light', description: 'A light, with a live switch and slider' },
  scene: { name: 'Scene', description: 'A scene, with a button that applies it' },
};

export const props = {
  markdown: { text: streaming(z.string()) },
  card: { title: streaming(z.string()) },
  light: { lightId },
  scene: { sceneId },
};
