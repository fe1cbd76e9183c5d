import { own } from '#basics';
import { hasBuiltInView, mountActivityWith } from '../../activities/built-in.js';
import { h, part, show } from '../../dom.js';
import type { Row, ViewContext } from './context.js';
import type { ActivityMessage } from './options.js';
import { Slot, slotsOf } from '../../behaviour/outlets.js';

/** An activity: the app's view of its type, or else Heddle's, or else nothing. */
export function createActivityRow(context: ViewContext): Row<ActivityMessage> {
  const slot = new Slot(context.outlets);
  // It is never moved, so a frame in it never reloads.
  const host = h('div');
  const element = part('div', 'message activity', slot.element, host);
  const builtIn = mountActivityWith(host, context.chat, slotsOf(context.outlets));

  return {
    element,
    update(message) {
      const { activityType: type, content } = message;
      const { activityView = {}, markdown } = context.props;
      const isApps = slot.mount(`The view of the activity ${type}`, own(activityView, type), {
        message,
        content,
      });
      if (isApps) builtIn.dispose();
      else builtIn.update(message, context.wording.labels, markdown);
      show(element, isApps || hasBuiltInView(message));
    },
    dispose() {
      slot.dispose();
      builtIn.dispose();
    },
  };
}
