import { isShallowEqual } from '../store.js';
import { MAX_SURFACES, quote } from './limits.js';
import { readOperations } from './operations.js';
import { Surface, type Change } from './surface.js';

export interface Activity {
  readonly id: string;
  readonly content: Readonly<Record<string, unknown>>;
}

/** What one activity shows: the surfaces that it created and that nothing has deleted. */
export interface Showing {
  readonly surfaces: Surface[];
  readonly problems: string[];
}

interface History {
  readonly key: string;
  readonly home: Showing;
  readonly changes: Change[];
}

/**
 * The surfaces of a thread, as a fold of its activities. A surface shows where it was created, whichever activity
 * changes it later. Agents use an id again in later turns, so creating it again makes another, which takes over the id.
 */
export class Surfaces {
  /** By id, those that the agent can still address. */
  current = new Map<string, Surface>();
  #showings = new Map<string, Showing>();
  #activities: readonly Activity[] = [];
  /** Those of other branches are kept, with what the user has entered in them. */
  readonly #kept = new Map<string, Surface>();

  showing(activityId: string): Showing | undefined {
    return this.#showings.get(activityId);
  }

  follow(activities: readonly Activity[]): void {
    if (isShallowEqual(activities, this.#activities)) return;
    this.#activities = activities;
    this.#showings = new Map();
    const open = new Map<string, History>();
    const shown = new Set<History>();

    for (const { id: activityId, content } of activities) {
      const { operations, problems } = readOperations(content);
      const home: Showing = { surfaces: [], problems: [...problems] };
      let created = 0;
      this.#showings.set(activityId, home);
      for (const operation of operations) {
        const { kind, surfaceId } = operation;
        let history = open.get(surfaceId);
        if (kind === 'createSurface' && history?.home !== home) {
          if (++created > MAX_SURFACES) {
            home.problems.unshift(`It has more than ${MAX_SURFACES} surfaces.`);
            break;
          }
          history = { key: JSON.stringify([activityId, surfaceId]), home, changes: [] };
          open.set(surfaceId, history);
          shown.add(history);
        }
        if (kind === 'deleteSurface') {
          if (history) shown.delete(history);
          open.delete(surfaceId);
        } else if (history) history.changes.push({ activityId, operation });
        else home.problems.push(`The surface ${quote(surfaceId)} has not been created.`);
      }
    }

    this.current = new Map();
    for (const history of shown) {
      const { key, home, changes } = history;
      const { surfaceId } = changes[0]!.operation;
      const surface = this.#kept.get(key) ?? new Surface(surfaceId);
      this.#kept.set(key, surface);
      surface.follow(changes);
      home.surfaces.push(surface);
      if (open.get(surfaceId) === history) this.current.set(surfaceId, surface);
    }
  }
}
