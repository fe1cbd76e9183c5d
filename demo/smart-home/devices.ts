export interface Light {
  readonly id: string;
  readonly name: string;
  /** A percentage. 0 is off. */
  readonly brightness: number;
}

export interface Scene {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  /** The brightness of each light, by id. */
  readonly levels: Readonly<Record<string, number>>;
}

export const LIGHTS: readonly Light[] = [
  { id: 'living-room', name: 'Living room', brightness: 70 },
  { id: 'kitchen', name: 'Kitchen', brightness: 100 },
  { id: 'bedroom', name: 'Bedroom', brightness: 0 },
  { id: 'office', name: 'Office', brightness: 45 },
  { id: 'porch', name: 'Porch', brightness: 0 },
];

const levels = (...values: number[]): Scene['levels'] =>
  Object.fromEntries(LIGHTS.map(({ id }, index) => [id, values[index] ?? 0]));

export const SCENES: readonly Scene[] = [
  {
    id: 'morning',
    name: 'Morning',
    description: 'A bright start',
    levels: levels(60, 100, 80, 0, 0),
  },
  {
    id: 'focus',
    name: 'Focus',
    description: 'Mostly the office',
    levels: levels(20, 0, 0, 100, 0),
  },
  {
    id: 'movie-night',
    name: 'Movie night',
    description: 'A glow by the sofa',
    levels: levels(15, 5, 0, 0, 30),
  },
  {
    id: 'bedtime',
    name: 'Bedtime',
    description: 'Enough to read by',
    levels: levels(0, 0, 25, 0, 10),
  },
];

export const levelLabel = (brightness: number): string => (brightness ? `${brightness}%` : 'Off');

/** What stands in for a light or a scene whose id a model made up. */
export const missingLabel = (kind: 'light' | 'scene', id: string): string => `There is no ${kind} “${id}”.`;

export const isActive = ({ levels }: Scene, lights: readonly Light[]): boolean =>
  lights.every(({ id, brightness }) => levels[id] === brightness);

export const summaryOf = (lights: readonly Light[]): string =>
  `${lights.filter(({ brightness }) => brightness).length} of ${lights.length} on`;
