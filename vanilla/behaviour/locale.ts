/** The nearest `lang`, through shadow roots. */
function langOf(element: Element): string {
  const root = element.getRootNode();
  const lang = element.closest('[lang]')?.getAttribute('lang');
  return lang || (root instanceof ShadowRoot ? langOf(root.host) : document.documentElement.lang);
}

/** The language of the page around an element, in the user's own variety of it if that is known. */
export function localeOf(element: Element): string | undefined {
  const lang = langOf(element);
  return navigator.language.startsWith(`${lang}-`) ? navigator.language : lang || undefined;
}
