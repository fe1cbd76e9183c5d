export const THREAD_STYLES = `
:host, .root, .panel { height: 100%; min-height: 0; }
.root, .panel { border-radius: inherit; }
.panel { display: flex; flex-direction: column; background: color-mix(in srgb, var(--h-subtle) 50%, var(--h-background)); }
.new-thread { justify-content: flex-start; margin: 0.7em 0.7em 0.4em; padding: 0.45em 0.7em; }
.search { margin: 0 0.75em 0.4em; font-size: 0.93em; }
.body { display: flex; flex: 1; flex-direction: column; gap: 0.3em; min-height: 0; padding: 0.3em 0.65em; overflow-y: auto; }
.threads { margin: 0; padding: 0; list-style: none; }
.thread { display: flex; align-items: center; min-height: 2.45em; margin-bottom: 2px; border-radius: calc(var(--h-radius) * 0.8); }
.thread:hover { background: var(--h-hover); }
.thread.current { background: color-mix(in srgb, var(--h-accent) 11%, transparent); }
.thread input { flex: 1; font-size: 0.93em; }
.thread-button { flex: 1; align-self: stretch; justify-content: space-between; min-width: 0; padding-inline: 0.7em 0.2em; border-radius: inherit; font-size: 0.93em; outline-offset: -2px; }
.thread .thread-button:enabled:hover { background: none; }
.current .thread-button { font-weight: 500; }
.name { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.thread small { color: var(--h-muted); font-size: 0.8em; }
@media (hover: hover) { .thread:not(:hover, :focus-within, .current) > .icon-button { opacity: 0; } }
.note { padding: 1em; text-align: center; }
.error { margin: 0.3em 1.4em; color: var(--h-danger); font-size: 0.87em; }
.filter { display: flex; align-items: center; gap: 0.6em; padding: 0.85em 1.5em; border-top: 1px solid var(--h-border); color: var(--h-muted); font-size: 0.87em; cursor: pointer; }
.dialog { width: min(24em, 100vw - 2em); padding: 1.3em; border: 1px solid var(--h-border); border-radius: calc(var(--h-radius) * 1.33); background: var(--h-surface); color: inherit; box-shadow: var(--h-shadow); overflow-wrap: anywhere; }
.dialog::backdrop { background: #0006; }
.dialog .actions { justify-content: flex-end; margin-top: 1.2em; }
`;
