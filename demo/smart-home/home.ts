import { z } from 'zod';
import { createStore } from '../shared/store.js';
import { LIGHTS, SCENES, type Light, type Scene } from './devices.js';

const KEY = 'heddle-demo-lights';

export const brightnessSchema = z.number().int().min(0).max(100);

const withLevels = (current: readonly Light[], levels: Scene['levels']): Light[] =>
  current.map((light) => ({ ...light, brightness: levels[light.id] ?? light.brightness }));

function load(): readonly Light[] {
  try {
    return withLevels(LIGHTS, z.record(z.string(), brightnessSchema).parse(JSON.parse(localStorage[KEY])));
  } catch {
    return LIGHTS;
  }
}

/** The home lives in the browser's storage, so it is the same in every tab and after a reload. */
export const lights = createStore(load());

addEventListener('storage', () => lights.set(load()));

function change(levels: Scene['levels']): void {
  lights.set(withLevels(lights.get(), levels));
  localStorage[KEY] = JSON.stringify(
    Object.fromEntries(lights.get().map(({ id, brightness }) => [id, brightness])),
  );
}

function find<Item extends { readonly id: string }>(items: readonly Item[], id: string): Item {
  const found = items.find((item) => item.id === id);
  if (!found) throw new Error(`There is no "${id}". Use one of: ${items.map((item) => item.id).join(', ')}.`);
  return found;
}

export function setBrightness(id: string, brightness: number): Light {
  const light = find(lights.get(), id);
  change({ [id]: brightness });
  return { ...light, brightness };
}

export function applyScene(id: string): Scene {
  const scene = find(SCENES, id);
  change(scene.levels);
  return scene;
}
