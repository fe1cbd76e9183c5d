import { EDITIONS, type Properties, type Version } from './catalog.js';

export const RENDER_TOOL = 'render_a2ui';

function signature([name, properties]: [string, Properties]): string {
  const listed = Object.entries(properties).map(([key, hint]) => (hint ? `${key}: ${hint}` : key));
  return `${name}(${listed.join(', ')})`;
}

/** What a model must know to write a surface. It goes with every request, so it is terse. */
export function guideTo(version: Version): string {
  const { path, call, components } = EDITIONS[version];
  const bound = (pointer: string): string => `{"${path}":"${pointer}"}`;
  return `${RENDER_TOOL} shows the user an interface, in A2UI ${version}. Use it where a form, a choice or a card serves better than prose, and do not repeat in words what it shows.

"components" is a flat list of {"id", "component", ...properties}. One has the id "root". Put it first, and parents before their children, which they name by id.
${Object.entries(components).map(signature).join('\n')}
A child of a Row or Column may have "weight", its share of the room. Use only URLs that you were given.

A value is a literal, a binding to "data" such as ${bound('/user/name')}, or a call such as {"${call}":"formatCurrency","args":{"value":${bound('/price')},"currency":"EUR"}}. Bind each input's value, since that is where it writes.
"children" is a list of ids, or {"componentId":"row","path":"/items"} to repeat a component for each item of an array. There, a path without the first slash is relative to the item.
"action" is {"event":{"name":"book","context":{"guest":${bound('/guest')}}}}. When the user clicks, you get the name and the context's values, and nothing else that they entered.
Inputs and buttons take "checks": [{"condition":<call>,"message":"…"}]. A failing one shows its message, or disables the button.
Functions: required(value), email(value), regex(value, pattern), length(value, min?, max?), numeric(value, min?, max?), and(values), or(values), not(value), formatString(value: "Hello \${/name}"), formatNumber(value, decimals?), formatCurrency(value, currency), formatDate(value, format: "MMM d, yyyy"), pluralize(value, one?, other). To open a link, the action is {"functionCall":{"${call}":"openUrl","args":{"url":"…"}}}.`;
}
