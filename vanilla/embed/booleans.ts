// Vue and Svelte may render `false` as text, so "false" turns every boolean attribute off.

const ON_BY_DEFAULT = ['show-header', 'show-tool-calls'] as const;

type BooleanAttribute = (typeof ON_BY_DEFAULT)[number] | 'show-usage' | 'feedback' | 'open';

export function isOn(host: Element, name: BooleanAttribute): boolean {
  const value = host.getAttribute(name);
  return value === null ? (ON_BY_DEFAULT as readonly string[]).includes(name) : value !== 'false';
}

/** A closed chat has no `open` attribute, so that a page can style `[open]`. */
export function setOpen(host: Element, value: unknown): void {
  if (value && value !== 'false') host.setAttribute('open', '');
  else host.removeAttribute('open');
}
