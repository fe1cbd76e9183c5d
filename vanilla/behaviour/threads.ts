/** How long typing must pause before a search is made. */
export const SEARCH_PAUSE_MS = 200;

/** Whether a change to a list went through. A failure shows as the list's `error`. */
export const succeeds = (change: Promise<void>): Promise<boolean> =>
  change.then(
    () => true,
    () => false,
  );
