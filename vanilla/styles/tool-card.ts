export const TOOL_CARD_STYLES = `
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
.name { flex: 1; font-weight: 600; overflow-wrap: anywhere; }
.status { padding: 0.15em 0.75em; border-radius: 1em; font-size: 0.85em; font-weight: 500; color: var(--heddle-accent, light-dark(#4f46e5, #a5b4fc)); background: color-mix(in srgb, currentColor 10%, transparent); }
[data-status='complete'] .status { color: var(--heddle-success, light-dark(#146c3a, #6ee7a0)); }
[data-status='error'] .status { color: var(--heddle-danger, light-dark(#b42318, #fda29b)); }
[data-status='interrupted'] .status { color: var(--muted); }
dl { margin: 0; padding: 0 0.9em 0.9em; border-top: 1px solid var(--border); }
dt { margin: 0.8em 0 0.3em; font-size: 0.85em; color: var(--muted); }
dd { margin: 0; max-height: 16em; overflow: auto; white-space: pre-wrap; overflow-wrap: anywhere; direction: ltr; font: 0.9em/1.5 var(--heddle-font-mono, ui-monospace, monospace); }
button { margin: 0 0.9em 0.9em; padding: 0.35em 0.9em; border: 1px solid var(--border); border-radius: 0.6em; background: none; color: inherit; font: inherit; cursor: pointer; }
`;
