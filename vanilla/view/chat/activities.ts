import { own } from '#basics';
import type { GeneratedUiView } from '../../frames/generated-ui.js';
import { mountLazyGeneratedUi } from '../../frames/lazy.js';
import { isGeneratedUi } from '../../frames/offer.js';
import { h, part, show } from '../../dom.js';
import type { Row, ViewContext } from './context.js';
import type { ActivityMessage } from './options.js';
import { Slot } from './outlets.js';

/** An activity: the app's view of its type, or else a generated interface if it is one, or else nothing. */
export function createActivityRow(context: ViewContext): Row<ActivityMessage> {
  const slot = new Slot(context.outlets);
  // It is never moved, so a frame in it never reloads.
  const host = h('div');
  const element = part('div', 'message activity', slot.element, host);
  let generated: GeneratedUiView | undefined;

  return {
    element,
    update(message) {
      const { activityType: type, content } = message;
      const view = own(context.props.activityView ?? {}, type);
      const isApps = slot.mount(`The view of the activity ${type}`, view, { message, content });
      if (!isApps && isGeneratedUi(message)) {
        (generated ??= mountLazyGeneratedUi(host, context.chat)).update(message, context.wording.labels);
      } else {
        generated?.dispose();
        generated = undefined;
      }
      show(element, isApps || generated);
    },
    dispose() {
      slot.dispose();
      generated?.dispose();
    },
  };
}
