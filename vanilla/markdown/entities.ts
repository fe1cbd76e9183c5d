const COMMON: Record<string, string> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&nbsp;': '\u00a0',
};

/** `marked` leaves entities to the HTML that it would write. */
export const decode = (text: string): string =>
  text.replace(/&(?:#\d{1,7}|#x[\da-f]{1,6}|[a-z\d]{1,32});/gi, (entity) => COMMON[entity] ?? lookUp(entity));

/** The browser has the table of names. What it is given here can hold no markup. */
function lookUp(entity: string): string {
  try {
    const text = new DOMParser().parseFromString(`.${entity}`, 'text/html').body.textContent.slice(1);
    // It also takes `&notice;` for `&not` and some letters.
    return /.;/.test(text) ? entity : text;
  } catch {
    return entity;
  }
}
