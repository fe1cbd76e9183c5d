/** How long a button says that it has copied. */
export const COPIED_MS = 2000;

/** A page on plain HTTP has no clipboard API, and a frame may be denied it. */
function copyBySelection(text: string, from: HTMLElement): boolean {
  const field = Object.assign(document.createElement('textarea'), { value: text, readOnly: true });
  field.style.cssText = 'position: fixed; opacity: 0';
  from.after(field);
  field.select();
  const isCopied = document.execCommand('copy');
  field.remove();
  from.focus();
  return isCopied;
}

/** Says whether it could. */
export async function copy(text: string, from: HTMLElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyBySelection(text, from);
  }
}
