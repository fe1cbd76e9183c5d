export const SANDBOX_STYLES = `
:host { display: block; }
[hidden] { display: none !important; }
.card {
  --muted: var(--heddle-muted, light-dark(#5b616e, #a3a9b7));
  --border: var(--heddle-border, light-dark(#e1e3e8, #363a44));
  --accent: var(--heddle-accent, light-dark(#4f46e5, #a5b4fc));
  position: relative;
  overflow: hidden;
  border: 1px solid var(--border);
  border-radius: var(--heddle-radius, 12px);
  background: var(--heddle-surface, light-dark(#fff, #1d2026));
  color: var(--muted);
  font: 0.875rem/1.45 var(--heddle-font, system-ui, sans-serif);
}
.stage { position: relative; }
iframe { display: block; width: 100%; height: 100%; border: 0; }
[data-status='stopped'] iframe[inert] { opacity: 0.6; }
.placeholder { position: absolute; inset: 0; display: grid; place-content: center; padding: 1em; text-align: center; background: var(--heddle-surface, light-dark(#fff, #1d2026)); }
[aria-busy='true']::after { content: ''; position: absolute; inset: 0 0 auto; height: 2px; background: linear-gradient(90deg, transparent, var(--accent), transparent) 0 / 40% no-repeat; animation: sweep 1.4s linear infinite; }
@keyframes sweep { from { background-position: -70%; } to { background-position: 170%; } }
@media (prefers-reduced-motion) { [aria-busy='true']::after { animation: none; background: var(--accent); } }
p { margin: 0; padding: 0.6em 0.9em; overflow-wrap: anywhere; }
.stage:not([hidden]) + * p, p + p { border-top: 1px solid var(--border); }
.error { color: var(--heddle-danger, light-dark(#b42318, #fda29b)); background: color-mix(in srgb, currentColor 7%, transparent); }
code { display: block; font: 0.9em/1.5 var(--heddle-font-mono, ui-monospace, monospace); }
`;
