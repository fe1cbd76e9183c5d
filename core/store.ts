import { BehaviorSubject, type Observable } from 'rxjs';

/** How long a streamed change waits where no frame comes: in a hidden tab, and where there are no frames at all. */
const HIDDEN_TAB_MS = 100;
const FRAME_MS = 16;

export const isShallowEqual = <T extends object>(a: T, b: T): boolean =>
  Object.keys(a).length === Object.keys(b).length &&
  Object.keys(a).every((key) => a[key as keyof T] === b[key as keyof T]);

/** Publishes immutable snapshots of something that changes: at once, or at most once a frame. */
export class Store<Snapshot extends object> {
  readonly snapshot$: Observable<Snapshot>;
  readonly #subject: BehaviorSubject<Snapshot>;
  readonly #read: () => Snapshot;
  #cancelFrame?: () => void;
  #publishing = false;
  #again = false;

  constructor(read: () => Snapshot) {
    this.#read = read;
    this.#subject = new BehaviorSubject(read());
    this.snapshot$ = this.#subject.asObservable();
  }

  get snapshot(): Snapshot {
    return this.#subject.value;
  }

  publish(): void {
    this.#cancelFrame?.();
    this.#again = true;
    // A subscriber may act on a snapshot. The next one waits until all have seen this one, to keep the order.
    if (this.#publishing) return;
    this.#publishing = true;
    try {
      while (this.#again) {
        this.#again = false;
        const next = this.#read();
        if (!isShallowEqual(next, this.snapshot)) this.#subject.next(next);
      }
    } finally {
      this.#publishing = false;
    }
  }

  publishSoon(): void {
    if (this.#cancelFrame) return;
    const publish = (): void => this.publish();
    const frame = globalThis.requestAnimationFrame?.(publish);
    const timer = setTimeout(publish, frame === undefined ? FRAME_MS : HIDDEN_TAB_MS);
    this.#cancelFrame = () => {
      if (frame !== undefined) globalThis.cancelAnimationFrame(frame);
      clearTimeout(timer);
      this.#cancelFrame = undefined;
    };
  }

  complete(): void {
    this.#cancelFrame?.();
    this.#subject.complete();
  }
}
