/** The palette, the reset and the controls. Sizes are in px and em, since a page may change the rem. */
export const BASE_STYLES = `
:host { display: block; }
:host([hidden]), [hidden] { display: none !important; }
.root { all: initial; display: block; color-scheme: inherit; visibility: inherit; color: var(--h-text); font: var(--heddle-font-size, 15px)/1.6 var(--heddle-font, system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif); -webkit-font-smoothing: antialiased; -webkit-text-size-adjust: 100%; -webkit-tap-highlight-color: transparent; }
.root[data-theme=light] { color-scheme: light; }
.root[data-theme=dark] { color-scheme: dark; }
.root[data-theme=auto] { color-scheme: light dark; }
.themed {
--h-background: var(--heddle-background, light-dark(#fff, #16181d));
--h-surface: var(--heddle-surface, light-dark(#fff, #1d2026));
--h-subtle: var(--heddle-subtle, light-dark(#f3f4f6, #272b33));
--h-text: var(--heddle-text, light-dark(#1a1d23, #eceef2));
--h-muted: var(--heddle-muted, light-dark(#5b616e, #a3a9b7));
--h-border: var(--heddle-border, light-dark(#e1e3e8, #363a44));
--h-accent: var(--heddle-accent, light-dark(#4f46e5, #a5b4fc));
--h-on-accent: var(--heddle-on-accent, light-dark(#fff, #16181d));
--h-danger: var(--heddle-danger, light-dark(#b42318, #fda29b));
--h-radius: var(--heddle-radius, 12px);
--h-mono: var(--heddle-font-mono, ui-monospace, 'SF Mono', Menlo, Consolas, monospace);
--h-hover: color-mix(in srgb, var(--h-text) 7%, transparent);
--h-shadow: 0 12px 40px light-dark(#10182829, #0009), 0 2px 6px #10182814;
}
*, ::before, ::after { box-sizing: border-box; }
* { scrollbar-width: thin; scrollbar-color: color-mix(in srgb, var(--h-muted) 40%, transparent) transparent; }
p { margin: 0; }
:focus-visible { outline: 2px solid var(--h-accent); outline-offset: 1px; }
.unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; user-select: none; }
.icon { flex: none; width: 1.2em; height: 1.2em; fill: none; stroke: currentColor; stroke-width: 1.8; stroke-linecap: round; stroke-linejoin: round; }
.icon-stop { fill: currentColor; }
.icon-more { stroke-width: 2.2; }
.icon-next:dir(rtl), .icon-previous:dir(rtl) { scale: -1 1; }
button, input, select, textarea { margin: 0; color: inherit; font: inherit; }
button { display: inline-flex; align-items: center; justify-content: center; gap: 0.45em; padding: 0; border: 1px solid transparent; background: none; cursor: pointer; transition: background-color 0.12s, color 0.12s, opacity 0.12s; }
button:disabled { opacity: 0.4; cursor: default; }
input, select { min-width: 0; padding: 0.35em 0.6em; border: 1px solid var(--h-muted); border-radius: calc(var(--h-radius) * 0.66); background: var(--h-surface); accent-color: var(--h-accent); }
.icon-button { flex: none; width: 2.15em; height: 2.15em; border-radius: calc(var(--h-radius) * 0.66); color: var(--h-muted); }
.button { flex: none; padding: 0.35em 0.95em; border-color: var(--h-border); border-radius: calc(var(--h-radius) * 0.8); background: var(--h-surface); font-size: 0.93em; font-weight: 500; }
.quiet { padding-inline: 0.6em; border-color: transparent; background: none; color: var(--h-muted); }
button:enabled:hover, [aria-expanded=true] { background: var(--h-hover); color: var(--h-text); }
button:is(.primary, .danger) { --h-fill: var(--h-accent); border-color: transparent; background: var(--h-fill); color: var(--h-on-accent); }
button.danger { --h-fill: var(--h-danger); }
button:is(.primary, .danger):enabled:hover { background: color-mix(in srgb, var(--h-fill) 86%, var(--h-text)); color: var(--h-on-accent); }
.actions { display: flex; flex-wrap: wrap; gap: 0.5em; }
.note { color: var(--h-muted); font-size: 0.85em; }
.menu { position: fixed; inset: auto; min-width: 11em; max-width: 90vw; max-height: 70vh; margin: 0; padding: 0.35em; border: 1px solid var(--h-border); border-radius: var(--h-radius); background: var(--h-surface); color: var(--h-text); box-shadow: var(--h-shadow); font-size: 0.93em; }
.menu-item { display: flex; justify-content: space-between; gap: 1em; width: 100%; padding: 0.35em 0.65em; border-radius: calc(var(--h-radius) * 0.6); text-align: start; outline-offset: -2px; }
.menu-title { padding: 0.4em 0.8em 0.1em; color: var(--h-muted); font-size: 0.85em; }
.menu hr { margin: 0.3em 0.4em; border: 0; border-top: 1px solid var(--h-border); }
@media (pointer: coarse) { .icon-button { width: 2.6em; height: 2.6em; } input, select, .field { font-size: max(1em, 16px); } }
@media (prefers-reduced-motion: reduce) { *, ::before, ::after { animation: none !important; transition: none !important; } }
`;
