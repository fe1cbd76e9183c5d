import { type Container, type Key, setOwn, shallowCopy } from './values.js';

/**
 * Assembles a JSON value from left to right. It writes in place until the value is read; the next write then
 * copies the open containers, so whatever was handed out never changes, and closed ones are never copied.
 */
export class JsonBuilder {
  /** The open containers, outermost first. */
  readonly containers: Container[] = [];
  /** The member being written in each open container. */
  readonly keys: Key[] = [];
  #root: unknown;
  /** How many of the open containers a reader holds. */
  #lent = 0;

  read(): unknown {
    this.#lent = this.containers.length;
    return this.#root;
  }

  /** Sets the current member of the innermost container, or else the root. */
  write(value: unknown): void {
    const { containers } = this;
    for (let depth = 0; depth < this.#lent; depth++)
      this.#place(depth, (containers[depth] = shallowCopy(containers[depth]!)));
    this.#lent = 0;
    this.#place(containers.length, value);
  }

  open(container: Container): void {
    this.write(container);
    this.containers.push(container);
    this.keys.push(0);
  }

  close(): void {
    this.containers.pop();
    this.keys.pop();
    this.#lent = Math.min(this.#lent, this.containers.length);
  }

  #place(depth: number, value: unknown): void {
    if (depth) setOwn(this.containers[depth - 1]!, this.keys[depth - 1]!, value);
    else this.#root = value;
  }
}
