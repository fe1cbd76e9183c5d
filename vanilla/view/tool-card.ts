import type { Labels, ToolCardProps } from 'heddle';
import TOOL_CARD_STYLES from './tool-card.css?raw';
import { h, part, set, shadowOf, show, write } from '../dom.js';

const STATUS_LABELS = {
  inProgress: 'toolCardRunningLabel',
  executing: 'toolCardRunningLabel',
  complete: 'toolCardDoneLabel',
  error: 'toolCardFailedLabel',
  interrupted: 'toolCardInterruptedLabel',
} as const;

const format = (value: unknown): string =>
  typeof value === 'string' ? value : (JSON.stringify(value, null, 2) ?? '');

/** Draws the built-in tool card in a shadow root of `host`, and returns the function that updates it. */
export function mountToolCard(host: HTMLElement): (props: ToolCardProps, labels: Labels) => void {
  const [name, status] = [part('span', 'name'), part('span', 'status')];
  // They scroll, which a keyboard can do only with the focus on them.
  const [argsTitle, args] = [h('dt'), set(part('dd', 'arguments'), { tabindex: 0 })];
  const [resultTitle, result] = [h('dt'), set(part('dd', 'result'), { tabindex: 0 })];
  const run = part('button', 'run');
  const list = h('dl', '', argsTitle, args, resultTitle, result);
  const card = part('details', 'card', h('summary', '', name, status), list, run);
  shadowOf(host, [TOOL_CARD_STYLES]).append(card);

  return (props, labels) => {
    card.dataset.status = props.status;
    write(name, props.name);
    write(status, labels[props.respond ? 'toolCardWaitingLabel' : STATUS_LABELS[props.status]]);
    write(argsTitle, labels.toolCardArgumentsLabel);
    write(args, format(props.parameters));
    write(resultTitle, labels.toolCardResultLabel);
    write(result, format(props.error ?? props.result));
    write(run, labels.toolCardRunLabel);
    resultTitle.hidden = result.hidden = props.result === undefined;
    show(run, props.run).onclick = () => props.run?.();
  };
}
