/** Gives a function that counts an event, or an amount, and says whether there has been too much in this second. */
export function rateLimit(most: number): (amount?: number) => boolean {
  let since = 0;
  let total = 0;
  return (amount = 1) => {
    const now = performance.now();
    if (now - since >= 1000) [since, total] = [now, 0];
    return (total += amount) > most;
  };
}
