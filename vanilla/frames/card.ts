import type { Labels } from 'heddle';
import { messageOf } from '#basics';
import { stringsOf, type OpenGenerativeUIOptions, type OpenUiContent } from '#open-ui';
import SANDBOX_STYLES from './card.css?raw';
import { changes, h, part, set, shadowOf, write } from '../dom.js';
import { Frame, type ProblemKind } from './frame.js';
import { boundedHeight } from './height.js';
import { progressOf, type Progress, type Stages } from './progress.js';

const USUAL_HEIGHT = 200;
const MAX_PROBLEMS = 3;
const PLACEHOLDER_MS = 2000;

const PROBLEM_LABELS = {
  error: 'generatedUiErrorText',
  library: 'generatedUiLibraryText',
  blocked: 'generatedUiBlockedText',
  left: 'generatedUiClosedText',
} as const;

export interface Problem {
  readonly kind: ProblemKind;
  readonly detail: string;
}

export interface CardHost {
  options(): OpenGenerativeUIOptions;
  isFresh(): boolean;
  onProblem(problem: Problem): void;
}

/** A generated interface with its placeholder and its notes, in a shadow root. */
export class SandboxCard {
  readonly #placeholder = part('div', 'placeholder');
  readonly #stage = h('div', 'stage', this.#placeholder);
  readonly #notes = set(h('div'), { role: 'status' });
  readonly #card = part('div', 'card', this.#stage, this.#notes);
  readonly #notesChanged = changes();
  #content: OpenUiContent = {};
  #progress: Progress = { status: 'generating' };
  #labels!: Labels;
  #frame?: Frame;
  #problems: Problem[] = [];
  /** The frame was taken down for good. */
  #isClosed = false;
  #turn = 0;
  #timer?: ReturnType<typeof setInterval>;

  constructor(
    element: HTMLElement,
    private readonly host: CardHost,
  ) {
    shadowOf(element, [SANDBOX_STYLES]).append(this.#card);
  }

  update(content: OpenUiContent, isRunning: boolean, labels: Labels): void {
    this.#content = content;
    this.#progress = progressOf(content, isRunning);
    this.#labels = labels;
    this.#draw();
  }

  dispose(): void {
    clearInterval(this.#timer);
    this.#frame?.dispose();
    this.#card.remove();
  }

  get #initialHeight(): number {
    return this.#bounded(Number(this.#content.initialHeight) || USUAL_HEIGHT);
  }

  #bounded(height: number): number {
    return boundedHeight(height, this.host.options());
  }

  #draw(): void {
    const { status, stages } = this.#progress;
    if (stages && !this.#isClosed) this.#feed(stages);
    const frame = this.#frame;
    const isGenerating = status === 'generating';
    const isBlank = !frame?.height && !(frame?.isLoaded && status === 'complete');
    const isGone = this.#isClosed || !!frame?.isSilent || (!isGenerating && !stages);
    // It may only lack a layout so far, as in a closed popup. Hidden, it would never get one, so it keeps a pixel.
    const seemsEmpty = isBlank && !isGenerating && !!frame?.isLoaded;

    this.#card.dataset.status = status;
    this.#card.ariaBusy = String(!isGone && (isGenerating || !frame?.isLoaded));
    this.#stage.hidden = isGone;
    // While it builds, it only grows, so that the chat does not jump.
    const height = Math.max(frame?.height || this.#initialHeight, isGenerating ? this.#initialHeight : 0);
    this.#stage.style.height = `${seemsEmpty ? 1 : this.#bounded(height)}px`;
    if (frame) {
      frame.element.title = this.#labels.generatedUiTitle;
      // Its buttons would call functions that are not there yet.
      frame.element.inert = !frame.isLoaded || !stages?.code.length;
    }
    this.#drawPlaceholder(isBlank && !isGone && !seemsEmpty);
    this.#drawNotes(status === 'stopped' || (!isGenerating && !stages));
  }

  #feed(stages: Stages): void {
    if (this.#frame?.canShow(stages)) return this.#frame.show(stages);
    this.#frame?.dispose();
    this.#problems = [];
    try {
      this.#frame = new Frame(stages, {
        ...this.host,
        initialHeight: this.#initialHeight,
        maxHeight: this.#bounded(Infinity),
        onChange: () => this.#draw(),
        onProblem: (kind, detail = '') => this.#report({ kind, detail }),
      });
      this.#stage.prepend(this.#frame.element);
    } catch (error) {
      this.#isClosed = true;
      this.#problems.push({ kind: 'error', detail: messageOf(error) });
    }
  }

  #report(problem: Problem): void {
    const { kind, detail } = problem;
    if (kind === 'left') {
      // Whatever page it went to must not be shown as part of the app.
      this.#isClosed = true;
      this.#frame?.dispose();
    } else if (
      this.#problems.length >= MAX_PROBLEMS ||
      this.#problems.some((each) => each.kind === kind && each.detail === detail) ||
      // Half an interface is bound to have errors.
      (kind === 'error' && this.#progress.status === 'stopped')
    ) {
      return;
    }
    this.#problems.push(problem);
    this.host.onProblem(problem);
    this.#draw();
  }

  #drawPlaceholder(isShown: boolean): void {
    const messages =
      this.#progress.status === 'generating' ? stringsOf(this.#content.placeholderMessages) : [];
    this.#placeholder.hidden = !isShown;
    if (!isShown) {
      clearInterval(this.#timer);
      this.#timer = undefined;
      return;
    }
    const text = messages[this.#turn % messages.length] ?? this.#labels.generatedUiPlaceholderText;
    write(this.#placeholder, text);
    if (messages.length < 2) return;
    this.#timer ??= setInterval(() => {
      this.#turn++;
      this.#drawPlaceholder(true);
    }, PLACEHOLDER_MS);
  }

  #drawNotes(isUnfinished: boolean): void {
    const labels = this.#labels;
    const problems: Problem[] = this.#frame?.isSilent ? [{ kind: 'blocked', detail: '' }] : this.#problems;
    const notes = problems.map(
      ({ kind, detail }) => ['error', labels[PROBLEM_LABELS[kind]], detail] as const,
    );
    const all = isUnfinished ? [...notes, ['note', labels.generatedUiStoppedText, ''] as const] : notes;
    // A screen reader reads them out whenever they are written.
    if (!this.#notesChanged(JSON.stringify(all))) return;
    this.#notes.replaceChildren(
      ...all.map(([name, text, detail]) => part('p', name, text, detail && h('code', '', detail))),
    );
  }
}
