import { isRecord } from '../json/values.js';
import { standardSchema } from '../schema/schema.js';
import type { Tool } from '../tools/tool.js';
import { DEFAULT_CDNS, OPEN_UI_TOOL, stringsOf } from './tool.js';

/**
 * What the model is told of a call.
 *
 * @throws If the call draws nothing.
 */
export function openUiResult(args: unknown): string {
  if (isRecord(args) && [args.html, args.jsFunctions, args.jsExpressions].flatMap(stringsOf).some(Boolean))
    return 'The user sees the interface. Do not repeat its code.';
  throw new Error('The arguments must be one complete JSON object with html. Call the tool again.');
}

export function openUiTool(instructions?: string): Tool {
  const text = (description: string): object => ({ type: 'string', description });
  const list = (description: string): object => ({ type: 'array', items: { type: 'string' }, description });
  // Models write arguments in the order of the schema, which is the order that the card needs them in.
  const json = {
    type: 'object',
    properties: {
      initialHeight: { type: 'number', description: 'The expected height in pixels.' },
      placeholderMessages: list('Two to four short lines to show until the preview starts.'),
      css: text('All styles.'),
      html: text('The markup of the body, with any library tags first.'),
      jsFunctions: text('Global declarations, added after the HTML and its libraries.'),
      jsExpressions: list('Statements that then run in order. They may use await.'),
    },
    required: ['html'],
  };
  const description = `Show the user an interactive interface, such as a tool, chart or game, that you write in HTML, CSS and JavaScript. It builds up as you write, so give the parameters in order.
It runs in a sandboxed frame, 300 to 800 pixels wide and as tall as its content. Avoid vh units. For dark mode, set color-scheme: light dark and use light-dark().
It has no storage, cookies, alerts or navigation. Unless the context says otherwise, it has no fetch or remote images either, and <script src> and <link> load only from ${DEFAULT_CDNS.join(', ')}.`;
  return {
    name: OPEN_UI_TOOL,
    description: instructions ? `${description}\n\n${instructions}` : description,
    schema: standardSchema(json),
    handler: openUiResult,
  };
}
