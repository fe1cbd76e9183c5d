export const MESSAGE_STYLES = `
.message { position: relative; margin-top: 0.75em; contain-intrinsic-block-size: auto 6em; }
.resting:not(:hover, :focus-within) { content-visibility: auto; overflow-clip-margin: 1em; }
.stack > :not([hidden]) ~ *, .assistant-message > .stack:not([hidden]) ~ .stack { margin-top: 0.6em; }
.content > :is(.stack, .error, .suggestions, .working) { margin-top: 0.9em; }
.earlier { display: flex; margin: 0.5em auto; overflow-anchor: none; }
.user-message { display: flex; flex-direction: column; align-items: flex-end; gap: 0.2em; margin-top: 1em; }
.user-message + .message { margin-top: 0.2em; }
.user-message > .outlet { align-self: stretch; }
.user-message > .attachments { justify-content: flex-end; margin-bottom: 0.2em; }
.user-message .attachment img { width: 8em; height: 8em; }
.bubble { max-width: 85%; padding: 0.55em 1em; border-radius: calc(var(--h-radius) * 1.5); background: var(--heddle-user-background, var(--h-subtle)); color: var(--heddle-user-text, inherit); white-space: pre-wrap; overflow-wrap: anywhere; }
.editor { width: 100%; padding: 0.4em 0.6em 0.6em; border: 1px solid var(--h-accent); border-radius: calc(var(--h-radius) * 1.5); background: var(--h-surface); }
.rating { flex-basis: 100%; }
.rating .editor { width: auto; margin-block-start: 0.4em; margin-inline-start: 0.45em; }
.user-message .attachment img:not([src]) { visibility: hidden; }
.editor .actions { justify-content: flex-end; }
.toolbar, .branches { display: flex; align-items: center; font-size: 0.93em; }
.assistant-message > .toolbar { flex-wrap: wrap; margin-top: 0.3em; margin-inline-start: -0.45em; }
.branches { color: var(--h-muted); font-variant-numeric: tabular-nums; }
.branches .icon-button { width: 1.9em; }
.upturned .icon { rotate: 180deg; }
.toolbar :is([aria-pressed=true], .active) { color: var(--h-accent) !important; }
.toolbar :is([aria-pressed=true], .active) .icon { fill: color-mix(in srgb, currentColor 25%, transparent); }
@media (hover: hover) { .user-message:not(:hover, :focus-within) .toolbar > button { opacity: 0; } }
.reasoning { color: var(--h-muted); font-size: 0.93em; }
.reasoning summary { display: flex; align-items: center; gap: 0.2em; width: fit-content; border-radius: 0.3em; font-weight: 500; cursor: pointer; user-select: none; }
.reasoning summary::-webkit-details-marker { display: none; }
.reasoning summary:hover { color: var(--h-text); }
.reasoning summary .icon { font-size: 0.9em; transition: transform 0.15s; }
.reasoning[open] summary .icon { transform: rotate(90deg); }
.reasoning .markdown { margin-top: 0.4em; padding-inline-start: 0.9em; border-inline-start: 2px solid var(--h-border); }
.tool-card::part(card) { font: inherit; font-size: 0.93em; line-height: 1.45; }
.approval { display: grid; gap: 0.75em; padding: 1em; border: 1px solid color-mix(in srgb, var(--h-accent) 40%, var(--h-border)); border-radius: var(--h-radius); background: color-mix(in srgb, var(--h-accent) 4%, var(--h-surface)); overflow-wrap: anywhere; }
.approval > p { font-weight: 600; white-space: pre-wrap; }
.approval label { display: grid; justify-items: start; gap: 0.2em; font-size: 0.93em; }
.approval :is(select, input:not([type=checkbox])) { width: 100%; }
.approval-call { padding: 0.6em 0.8em; border-radius: calc(var(--h-radius) * 0.66); background: var(--h-subtle); font-size: 0.93em; }
.approval-call code { font-weight: 600; }
.approval dl { display: grid; grid-template-columns: fit-content(40%) 1fr; gap: 0.1em 1em; margin: 0.3em 0 0; }
.approval dt { color: var(--h-muted); }
.approval dd { margin: 0; white-space: pre-wrap; }
.error { display: flex; flex-wrap: wrap; align-items: flex-start; gap: 0.65em; padding: 0.8em 0.9em; border: 1px solid color-mix(in srgb, var(--h-danger) 30%, transparent); border-radius: var(--h-radius); background: color-mix(in srgb, var(--h-danger) 6%, var(--h-background)); font-size: 0.93em; overflow-wrap: anywhere; }
.error > .icon { margin-top: 0.15em; color: var(--h-danger); font-size: 1.1em; }
.error > div { display: grid; flex: 1 1 10em; }
.error strong { color: var(--h-danger); font-weight: 600; }
.error button { align-self: center; font-size: 1em; }
.working { display: flex; align-items: center; gap: 0.3em; height: 1.6em; }
.working i { width: 0.45em; height: 0.45em; border-radius: 50%; background: var(--h-muted); animation: pulse 1.2s infinite; }
.loading { display: grid; gap: 0.9em; margin-top: 1em; animation: appear 0.3s 0.15s backwards; }
.loading i { height: 1em; border-radius: 1.2em; background: var(--h-subtle); animation: pulse 1.6s infinite; }
.loading i:first-child { justify-self: end; width: 40%; height: 2.6em; }
.loading i:nth-child(3) { width: 65%; }
.working i:nth-child(2) { animation-delay: 0.15s; }
.working i:nth-child(3) { animation-delay: 0.3s; }
@keyframes pulse { 50% { opacity: 0.3; } }
.welcome { display: grid; justify-items: center; gap: 0.7em; padding: 0.7em 0 0.3em; font-size: 1.45em; font-weight: 600; letter-spacing: -0.015em; line-height: 1.25; text-align: center; text-wrap: balance; }
.emblem { display: grid; place-items: center; width: 2.3em; height: 2.3em; border-radius: 32%; background: color-mix(in srgb, var(--h-accent) 12%, transparent); color: var(--h-accent); }
.suggestions { display: flex; flex-wrap: wrap; gap: 0.5em; }
.empty .suggestions { justify-content: center; }
.suggestion { padding: 0.35em 0.95em; border-color: var(--h-border); border-radius: calc(var(--h-radius) * 1.5); background: var(--h-surface); font-size: 0.93em; text-align: start; animation: appear 0.2s; }
`;
