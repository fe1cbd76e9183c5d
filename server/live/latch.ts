/** Lets many wait for the next time that something happens. */
export class Latch {
  #waiting?: { readonly promise: Promise<void>; readonly open: () => void };

  wait(): Promise<void> {
    if (!this.#waiting) {
      let open!: () => void;
      this.#waiting = { promise: new Promise((resolve) => (open = resolve)), open };
    }
    return this.#waiting.promise;
  }

  open(): void {
    this.#waiting?.open();
    this.#waiting = undefined;
  }
}
