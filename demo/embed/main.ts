import type { PageComponent } from 'heddle/vanilla';
import { SCENES } from '../smart-home/devices.js';
import { applyScene, lights, setBrightness } from '../smart-home/home.js';
import { INSTRUCTIONS } from '../smart-home/instructions.js';
import { setUpControls } from './controls.js';

/** All of Heddle that this page has comes from its script tag. */
declare const Heddle: typeof import('heddle/vanilla');

const lightId = { type: 'string', description: 'An id from list_lights' };
const sceneId = { type: 'string', description: 'An id from list_scenes' };
const growingText = { type: 'string', 'x-streaming': true };

const light: PageComponent = {
  name: 'Light',
  description: 'A light, with a live switch and slider',
  props: { lightId },
  component: 'home-light',
};

const scene: PageComponent = {
  name: 'Scene',
  description: 'A scene, with a button that applies it',
  props: { sceneId },
  component: 'home-scene',
};

const card: PageComponent = {
  name: 'Card',
  description: 'A titled group of lights and scenes',
  props: { title: growingText },
  children: [light, scene],
  component({ children }) {
    const element = Object.assign(document.createElement('section'), { className: 'card' });
    const heading = document.createElement('h3');
    element.append(heading, children as Node);
    return { element, update: ({ title }) => (heading.textContent = title as string) };
  },
};

const markdown: PageComponent = {
  name: 'Markdown',
  description: 'Text, as Markdown',
  props: { text: growingText },
  component() {
    const { element, update } = Heddle.createMarkdown();
    element.className = 'markdown';
    return { element, update: ({ text }) => update(text as string) };
  },
};

setUpControls();

Heddle.register({
  system: INSTRUCTIONS,
  components: [markdown, card, light, scene],
  tools: [
    {
      name: 'list_lights',
      description: 'Lists the lights, with the brightness of each',
      handler: () => lights.get(),
    },
    {
      name: 'list_scenes',
      description: 'Lists the scenes, with the brightness that each gives the lights',
      handler: () => SCENES,
    },
    {
      name: 'set_brightness',
      description: 'Sets the brightness of a light, from 0 (off) to 100',
      parameters: {
        type: 'object',
        properties: { lightId, brightness: { type: 'integer', minimum: 0, maximum: 100 } },
        required: ['lightId', 'brightness'],
      },
      handler: (args: { lightId: string; brightness: number }) =>
        setBrightness(args.lightId, args.brightness),
    },
    {
      name: 'apply_scene',
      description: 'Sets all the lights as a scene has them',
      parameters: { type: 'object', properties: { sceneId }, required: ['sceneId'] },
      handler: (args: { sceneId: string }) => applyScene(args.sceneId),
    },
  ],
  suggestions: {
    available: 'always',
    suggestions: [
      { title: 'Show all scenes', message: 'Show all scenes' },
      { title: 'Dim the kitchen', message: 'Dim the kitchen to 20' },
      { title: 'What’s on?', message: 'Which lights are on?' },
    ],
  },
  labels: {
    modalHeaderTitle: 'Home assistant',
    welcomeMessageText: 'Welcome home',
    chatInputPlaceholder: 'Ask about your lights and scenes',
  },
});
