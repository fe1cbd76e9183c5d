export const COMPOSER_STYLES = `
.footer { flex: none; padding-bottom: max(0.6em, env(safe-area-inset-bottom)); }
.composer { padding: 0.45em 0.5em 0.5em; border: 1px solid var(--h-border); border-radius: calc(var(--h-radius) * 1.75); background: var(--h-surface); box-shadow: 0 2px 10px #1018280d; cursor: text; transition: border-color 0.15s, box-shadow 0.15s; }
.composer:has(textarea:focus) { border-color: var(--h-accent); box-shadow: 0 0 0 3px color-mix(in srgb, var(--h-accent) 14%, transparent); }
.field { position: relative; }
.field::after { content: attr(data-value) ' '; display: block; max-height: min(14em, 35dvh); overflow: hidden; visibility: hidden; }
.field::after, .input { padding: 0.4em 0.6em; white-space: pre-wrap; overflow-wrap: anywhere; }
.input { position: absolute; inset: 0; width: 100%; height: 100%; border: 0; background: none; resize: none; }
.input:focus-visible { outline-color: transparent; }
.input::placeholder { color: var(--h-muted); opacity: 1; }
.controls, .recorder { display: flex; align-items: center; gap: 0.25em; }
:is(.controls, .recorder) > button { border-radius: 2em; }
.spacer { flex: 1; pointer-events: none; }
.send .icon { stroke-width: 2.2; }
button.send:disabled { background: var(--h-subtle); color: var(--h-muted); opacity: 0.8; }
.recorder { gap: 0.6em; cursor: default; }
.recorder > span { color: var(--h-muted); font-size: 0.87em; font-variant-numeric: tabular-nums; }
.meter { display: flex; flex: 1; align-items: center; justify-content: flex-end; gap: 3px; width: 0; height: 1.6em; overflow: hidden; }
.meter i { flex: none; width: 3px; min-height: 3px; border-radius: 2px; background: var(--h-accent); }
.attachments { display: flex; flex-wrap: wrap; align-items: flex-end; gap: 0.5em; max-width: 100%; }
.composer .attachments { max-height: 9em; padding: 0.4em; overflow-y: auto; cursor: default; }
.attachment { position: relative; display: flex; align-items: center; min-height: 3.4em; max-width: min(16em, 100%); border: 1px solid var(--h-border); border-radius: var(--h-radius); background: var(--h-surface); }
.attachment img { width: 3.3em; height: 3.3em; border-radius: calc(var(--h-radius) - 1px); object-fit: cover; }
.attachment > .icon { box-sizing: content-box; margin: 0.55em; padding: 0.5em; border-radius: calc(var(--h-radius) * 0.66); background: color-mix(in srgb, var(--h-accent) 12%, transparent); color: var(--h-accent); }
.caption { display: grid; padding-inline-end: 1.3em; font-size: 0.87em; font-weight: 500; line-height: 1.35; }
.caption > * { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.caption small { color: var(--h-muted); font-size: 0.9em; font-weight: 400; }
.attachment button, .attachment button:enabled:hover { position: absolute; inset-block-start: -7px; inset-inline-end: -7px; width: 24px; height: 24px; border: 3px solid var(--h-surface); border-radius: 50%; background: var(--h-text); color: var(--h-background); font-size: 10px; }
.attachment button .icon { stroke-width: 3; }
.problems { max-height: 7em; overflow-y: auto; }
.problems p { margin: 0 0.6em 0.4em; color: var(--h-danger); font-size: 0.87em; overflow-wrap: anywhere; }
.disclaimer { margin-top: 0.6em; color: var(--h-muted); font-size: 0.78em; line-height: 1.4; text-align: center; }
`;
