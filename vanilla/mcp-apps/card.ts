import type { Labels } from 'heddle';
import type { DisplayMode } from '#mcp-apps';
import { closeOnEscape } from '../behaviour/keys.js';
import { changes, h, part, set, shadowOf, show, write } from '../dom.js';
import CARD_STYLES from '../frames/card.css?raw';
import APP_STYLES from './app.css?raw';
import VARIABLES from './variables.css?raw';

const MAX_NAME_LENGTH = 80;

export interface Problem {
  readonly label: 'mcpAppErrorText' | 'generatedUiBlockedText' | 'generatedUiClosedText';
  readonly detail?: string;
}

/** All that a card shows. */
export interface CardState {
  readonly height: number;
  readonly mode: DisplayMode;
  readonly isLoaded?: boolean;
  /** The app's word for itself. */
  readonly name?: string;
  readonly canFillScreen?: boolean;
  readonly isBare?: boolean;
  readonly problem?: Problem;
}

export interface CardActions {
  display(mode: DisplayMode): void;
  retry(): void;
}

const createButton = (name: string): HTMLButtonElement => set(part('button', name), { type: 'button' });

/** The box around an app, in a shadow root: its name, a way to and from full screen, and what went wrong. */
export class AppCard {
  readonly #name = part('bdi', 'name');
  readonly #toggle = createButton('full-screen');
  readonly #retry = createButton('retry');
  readonly #placeholder = part('div', 'placeholder');
  readonly #stage = h('div', 'stage', this.#placeholder);
  readonly #notes = set(h('div'), { role: 'status' });
  /** In full screen, these two take the focus round. */
  readonly #edges = [h('span'), h('span')] as const;
  readonly #bar = part('div', 'bar', this.#name, this.#toggle, this.#retry);
  readonly #card = part('div', 'card', this.#edges[0], this.#bar, this.#stage, this.#notes, this.#edges[1]);
  /** It keeps the card's room in the conversation while that fills the screen. */
  readonly #place = h('div', '', this.#card);
  readonly #notesChanged = changes();
  #mode: DisplayMode = 'inline';

  constructor(element: HTMLElement, actions: CardActions) {
    shadowOf(element, [CARD_STYLES, APP_STYLES, VARIABLES]).append(this.#place);
    this.#toggle.onclick = () => actions.display(this.#mode === 'inline' ? 'fullscreen' : 'inline');
    this.#retry.onclick = () => actions.retry();
    this.#edges[0].onfocus = () => this.#stage.querySelector('iframe')?.focus();
    this.#edges[1].onfocus = () => this.#toggle.focus();
    closeOnEscape(this.#card, () => this.#mode === 'fullscreen' && actions.display('inline'));
  }

  hold(frame: HTMLIFrameElement): void {
    this.#stage.prepend(frame);
  }

  draw(state: CardState, labels: Labels): void {
    const { mode, problem, isLoaded } = state;
    const name = state.name?.trim().slice(0, MAX_NAME_LENGTH) || labels.mcpAppTitle;
    const isFull = mode === 'fullscreen';
    write(this.#name, name);
    write(this.#toggle, isFull ? labels.mcpAppExitFullScreenLabel : labels.mcpAppFullScreenLabel);
    write(this.#retry, labels.chatRetryLabel);
    write(this.#placeholder, labels.mcpAppLoadingText);
    show(this.#toggle, isFull || (state.canFillScreen && !problem));
    show(this.#retry, problem);
    show(this.#stage, !problem);
    show(this.#placeholder, !isLoaded);
    this.#display(mode);
    this.#stage.style.height = isFull ? '' : `${state.height}px`;
    this.#card.classList.toggle('bare', !!state.isBare && !problem);
    set(this.#card, {
      role: isFull ? 'dialog' : 'group',
      'aria-modal': isFull || undefined,
      'aria-label': name,
      'aria-busy': !isLoaded && !problem,
    });
    const frame = this.#stage.querySelector('iframe');
    if (frame) set(frame, { title: name });

    const text = problem && labels[problem.label];
    if (!this.#notesChanged(text, problem?.detail)) return;
    const detail = problem?.detail ? h('code', '', problem.detail) : '';
    this.#notes.replaceChildren(text ? part('p', 'error', text, detail) : '');
  }

  dispose(): void {
    this.#place.remove();
  }

  /** As a popover, the card covers the page without being moved, which would reload its frame. */
  #display(mode: DisplayMode): void {
    if (mode === this.#mode) return;
    this.#mode = mode;
    const isFull = mode === 'fullscreen';
    this.#place.style.height = isFull ? `${this.#place.offsetHeight}px` : '';
    for (const edge of this.#edges) set(edge, { tabindex: isFull ? 0 : undefined });
    set(this.#card, { popover: isFull ? 'manual' : undefined });
    if (!isFull) return;
    this.#card.showPopover();
    if (!(this.#card.getRootNode() as ShadowRoot).activeElement) this.#toggle.focus();
  }
}
