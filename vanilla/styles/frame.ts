/** The panel in each mode. A floating host has no box, so nothing that a page does to it can move the panel. */
export const FRAME_STYLES = `
:host { height: 100%; min-height: 0; min-width: 0; }
:host(:not([data-mode=inline], [hidden])) { display: contents !important; }
.root { height: 100%; max-height: inherit; border-radius: inherit; position: relative; }
:host(:not([data-mode=inline])) .root { display: contents; }
.panel { position: relative; display: flex; flex-direction: column; height: 100%; max-height: inherit; overflow: hidden; border-radius: inherit; background: var(--h-background); }
:host([data-mode=inline]) { max-height: 100dvh; }
.announcer { top: 0; }
:host(:not([data-mode=inline])) :is(.panel, .toggle, .announcer) { position: fixed; z-index: var(--heddle-z-index, 1000); }
:host([data-mode=popup]) .panel { inset-block: auto 92px; inset-inline: auto 20px; width: min(var(--heddle-width, 410px), 100vw - 40px); height: min(var(--heddle-height, 660px), 100dvh - 112px); max-height: none; border: 1px solid var(--h-border); border-radius: calc(var(--h-radius) * 1.5); box-shadow: var(--h-shadow); animation: rise 0.18s ease-out; }
:host([data-mode=sidebar]) .panel { inset-block: 0; inset-inline: auto 0; width: min(var(--heddle-width, 440px), 100vw); height: 100dvh; max-height: none; border-inline-start: 1px solid var(--h-border); border-radius: 0; box-shadow: 0 0 32px #10182814; animation: slide 0.2s ease-out; }
.panel:dir(rtl) { --h-away: -24px; }
.toggle { inset-block-end: 20px; inset-inline-end: 20px; width: 56px; height: 56px; border-radius: 50%; box-shadow: var(--h-shadow); font-size: 21px; outline-offset: 3px; }
:host([data-mode=sidebar][data-open]) .toggle { display: none; }
.header { display: flex; align-items: center; gap: 0.15em; padding-block: 0.6em; padding-inline: 1.1em 0.6em; border-bottom: 1px solid var(--h-border); }
.title { flex: 1; overflow: hidden; font-weight: 600; text-overflow: ellipsis; white-space: nowrap; }
.notices { position: relative; z-index: 1; }
.notice { position: absolute; inset: 0.7em 0 auto; width: fit-content; margin: auto; padding: 0.25em 1em; border-radius: 2em; background: var(--h-text); color: var(--h-background); font-size: 0.85em; animation: appear 0.2s 0.4s backwards; }
.scroller { position: relative; display: flex; flex: 1 1 auto; min-height: 0; }
.viewport { position: relative; display: flex; flex: 1; flex-direction: column; min-width: 0; overflow: hidden auto; overscroll-behavior: contain; outline-offset: -2px; }
.following { overflow-anchor: none; }
.content, .footer { width: 100%; max-width: var(--heddle-content-width, 50em); margin-inline: auto; padding-inline: 1.1em; }
.content { flex: none; padding-block: 0.5em 1.1em; }
.content.empty { margin-block: auto; }
.jump { position: absolute; inset: auto 0 0.7em; margin: auto; border-color: var(--h-border); border-radius: 50%; box-shadow: 0 2px 8px #1018281f; }
button.jump, button.jump:enabled:hover { background: var(--h-surface); }
.drop-hint { display: none; position: absolute; inset: 0.6em; z-index: 2; place-items: center; border: 2px dashed var(--h-accent); border-radius: var(--h-radius); background: color-mix(in srgb, var(--h-background) 92%, transparent); color: var(--h-accent); font-weight: 600; pointer-events: none; }
.dropping .drop-hint { display: grid; }
@keyframes appear { from { opacity: 0; } }
@keyframes rise { from { opacity: 0; translate: 0 12px; } }
@keyframes slide { from { opacity: 0; translate: var(--h-away, 24px); } }
@media (max-width: 520px), (max-height: 440px) {
:host([data-open]) .root .panel { inset: 0; width: auto; height: 100dvh; border: 0; border-radius: 0; }
:host([data-open]) .toggle { display: none; }
}
`;
