// A part of its own: all that comes with a reply, other than its words and its calls.
import type { AssistantMessage } from 'heddle';
import { arrange, h, part, set, shadowOf } from '../../../dom.js';
import BASE_STYLES from '../../../styles/base.css?raw';
import { Wording } from '../../wording.js';
import type { Row, ViewContext } from '../context.js';
import STYLES from './extras.css?raw';
import { createFileList } from './files.js';
import { createSourceList } from './sources.js';
import { createStepList } from './steps.js';
import { runsOfTurn, tokensOf } from './turn.js';

const PARTS = 'files,image,file,sources,source,steps,step,usage';

/** A shadow root with this part's styles. Its host is on the page only while there is something in it. */
function createSurface(context: ViewContext, place: (host: HTMLElement) => void) {
  const host = set(h('div', 'extras'), { exportparts: PARTS });
  const root = shadowOf(host, [BASE_STYLES, STYLES]);
  const wording = new Wording(root);
  return {
    host,
    wording,
    draw(children: () => readonly (HTMLElement | undefined)[]): void {
      wording.use(context.wording.labels);
      const shown = children().filter((child) => !!child);
      arrange(root, shown);
      if (!shown.length) host.remove();
      else if (!host.parentNode) place(host);
    },
  };
}

/** A reply's files and sources and, if it ends a turn, that turn's steps and usage. They go before `next`. */
export function createReplyExtras(context: ViewContext, next: Element): Row<AssistantMessage> {
  const { host, wording, draw } = createSurface(context, (element) => next.before(element));
  const drawFiles = createFileList(wording, context.chat.loadFile);
  const drawSources = createSourceList(wording);
  const drawSteps = createStepList(wording, false);
  const usage = part('p', 'note usage');

  return {
    element: host,
    update({ id, files, sources }, { endsTurn }) {
      const runs = endsTurn ? runsOfTurn(context.chat, id) : [];
      const tokens = context.props.showUsage ? tokensOf(runs) : undefined;
      draw(() => [
        drawFiles(files, context.props.markdown?.imageOrigins),
        drawSources(sources),
        drawSteps(runs),
        tokens && wording.text(usage, 'assistantMessageUsageText', tokens),
      ]);
    },
  };
}

/** Returns the function that draws the steps of the turn under way, after the `messages`. */
export function createProgress(context: ViewContext, messages: Element): () => void {
  const { wording, draw } = createSurface(context, (element) => messages.after(element));
  const drawSteps = createStepList(wording, true);
  return () => {
    const { status } = context.chat.snapshot;
    draw(() => [drawSteps(status === 'running' || status === 'waiting' ? runsOfTurn(context.chat) : [])]);
  };
}
