import type { PageA2uiComponent } from 'heddle/vanilla';
import { route } from '../shared/route.js';

/** Not in the basic catalog. It is drawn in the page's own DOM, so `style.css` reaches it. */
const rating: PageA2uiComponent = {
  name: 'Rating',
  description: 'Lets the user give one to five stars.',
  props: { type: 'object', properties: { label: { type: 'string' }, value: { type: 'number' } } },
  render({ setValue }) {
    const element = Object.assign(document.createElement('div'), { className: 'rating', role: 'group' });
    const stars = [1, 2, 3, 4, 5].map((count) =>
      Object.assign(document.createElement('button'), {
        textContent: '★',
        ariaLabel: `${count} of 5`,
        onclick: () => setValue('value', count),
      }),
    );
    element.append(...stars);
    return {
      element,
      update({ props }) {
        element.ariaLabel = String(props.label ?? 'Rating');
        stars.forEach((star, index) => (star.ariaPressed = String(index < Number(props.value))));
      },
    };
  },
};

Object.assign(document.querySelector('heddle-chat')!, {
  threadId: route.get(),
  a2uiComponents: [rating],
  labels: { welcomeMessageText: 'Good evening. What can I do for you?' },
  suggestions: {
    available: 'always',
    suggestions: [
      { title: 'Book a table', message: 'I would like to book a table' },
      { title: 'Menu', message: 'What is on the menu?' },
      { title: 'Review', message: 'Let me review my visit' },
    ],
  },
});
