import { createHash } from 'node:crypto';
import type { Target } from '../vendors/target.js';
import { anyVendor } from '../vendors/vendor.js';

/** Whether a model's own id for a call would be changed, unless the thread says that it is that model's. */
export const isUnusualId = (id: string, { vendor }: Target): boolean =>
  !vendor.callIds.test(id) || !anyVendor.callIds.test(id);

/** Gives each call of one request an id that the provider accepts. A call gets the same one in every request. */
export class CallIds {
  readonly #used = new Set<string>();

  constructor(private readonly target: Target) {}

  /** @param namedBy The model that chose the id. Some need their own ids back, however odd. */
  claim(id: string, namedBy: string | undefined): string {
    const { name, vendor } = this.target;
    let claimed = namedBy === name || vendor.callIds.test(id) ? id : digest(id);
    while (this.#used.has(claimed)) claimed = digest(claimed);
    this.#used.add(claimed);
    return claimed;
  }
}

/** Nine letters and digits, which is the one form that every API takes. */
const digest = (id: string): string =>
  createHash('sha256').update(id).digest('base64').replace(/\W/g, '').slice(0, 9);
