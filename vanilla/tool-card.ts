import type { Labels, ToolCardProps } from 'heddle';

const CSS = `
:host { display: block; }
details {
  --muted: var(--heddle-muted, light-dark(#5b616e, #a3a9b7));
  --border: var(--heddle-border, light-dark(#e1e3e8, #363a44));
  border: 1px solid var(--border);
  border-radius: var(--heddle-radius, 12px);
  background: var(--heddle-surface, light-dark(#fff, #1d2026));
  color: var(--heddle-text, light-dark(#1a1d23, #eceef2));
  font: 0.875rem/1.45 var(--heddle-font, system-ui, sans-serif);
  text-align: start;
}
summary { display: flex; align-items: center; gap: 0.7em; padding: 0.65em 0.9em; border-radius: inherit; cursor: pointer; }
summary::-webkit-details-marker { display: none; }
summary::before { content: ''; flex: none; width: 0.4em; height: 0.4em; border: solid var(--muted); border-width: 0 1.5px 1.5px 0; rotate: -45deg; }
summary:dir(rtl)::before { rotate: 135deg; }
[open] summary::before { rotate: 45deg; }
:focus-visible { outline: 2px solid var(--heddle-accent, light-dark(#4f46e5, #a5b4fc)); outline-offset: 1px; }
[part='name'] { flex: 1; font-weight: 600; overflow-wrap: anywhere; }
[part='status'] { padding: 0.15em 0.75em; border-radius: 1em; font-size: 0.85em; font-weight: 500; color: var(--heddle-accent, light-dark(#4f46e5, #a5b4fc)); background: color-mix(in srgb, currentColor 10%, transparent); }
[data-status='complete'] [part='status'] { color: var(--heddle-success, light-dark(#146c3a, #6ee7a0)); }
[data-status='error'] [part='status'] { color: var(--heddle-danger, light-dark(#b42318, #fda29b)); }
[data-status='interrupted'] [part='status'] { color: var(--muted); }
dl { margin: 0; padding: 0 0.9em 0.9em; border-top: 1px solid var(--border); }
dt { margin: 0.8em 0 0.3em; font-size: 0.85em; color: var(--muted); }
dd { margin: 0; max-height: 16em; overflow: auto; white-space: pre-wrap; overflow-wrap: anywhere; direction: ltr; font: 0.9em/1.5 var(--heddle-font-mono, ui-monospace, monospace); }
button { margin: 0 0.9em 0.9em; padding: 0.35em 0.9em; border: 1px solid var(--border); border-radius: 0.6em; background: none; color: inherit; font: inherit; cursor: pointer; }
`;

const STATUS_LABELS = {
  inProgress: 'toolCardRunningLabel',
  executing: 'toolCardRunningLabel',
  complete: 'toolCardDoneLabel',
  error: 'toolCardFailedLabel',
  interrupted: 'toolCardInterruptedLabel',
} as const;

let sheet: CSSStyleSheet | undefined;

const format = (value: unknown): string =>
  typeof value === 'string' ? value : (JSON.stringify(value, null, 2) ?? '');

/** Writing the same text again would drop the reader's selection. */
function write(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

function add(parent: ParentNode, tag: string, part?: string): HTMLElement {
  const element = parent.appendChild(document.createElement(tag));
  if (part) element.setAttribute('part', part);
  return element;
}

/** Draws the built-in tool card in a shadow root of `host`, and returns the function that updates it. */
export function mountToolCard(host: HTMLElement): (props: ToolCardProps, labels: Labels) => void {
  const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
  // Unlike a <style>, a constructed sheet is allowed under a strict CSP.
  if (!sheet) (sheet = new CSSStyleSheet()).replaceSync?.(CSS);
  root.adoptedStyleSheets = [sheet];
  root.replaceChildren();

  const card = add(root, 'details', 'card');
  const summary = add(card, 'summary');
  const name = add(summary, 'span', 'name');
  const status = add(summary, 'span', 'status');
  const list = add(card, 'dl');
  const [argsTitle, args] = [add(list, 'dt'), add(list, 'dd', 'arguments')];
  const [resultTitle, result] = [add(list, 'dt'), add(list, 'dd', 'result')];
  const run = add(card, 'button', 'run');
  // They scroll, which a keyboard can do only with the focus on them.
  args.tabIndex = result.tabIndex = 0;

  return (props, labels) => {
    card.dataset.status = props.status;
    write(name, props.name);
    write(status, labels[props.respond ? 'toolCardWaitingLabel' : STATUS_LABELS[props.status]]);
    write(argsTitle, labels.toolCardArgumentsLabel);
    write(args, format(props.parameters));
    write(resultTitle, labels.toolCardResultLabel);
    write(result, format(props.error ?? props.result));
    write(run, labels.toolCardRunLabel);
    resultTitle.hidden = result.hidden = props.result === undefined;
    run.hidden = !props.run;
    run.onclick = () => props.run?.();
  };
}
