import { prose } from './text.js';

const card = (i) => ({
  Card: {
    props: { title: `Room ${i}` },
    children: [
      { Note: { props: { text: prose(160, i) } } },
      { Light: { props: { id: `ceiling-${i}`, level: i % 101, on: i % 2 === 0 } } },
      { Light: { props: { id: `desk-${i}`, level: (i * 7) % 101, on: i % 3 === 0 } } },
    ],
  },
});

/** A reply of cards, each with a paragraph and two controls, whose JSON is at least this long. */
export function componentTree(kilobytes) {
  const ui = [];
  for (let length = 0; length < kilobytes * 1000; length += JSON.stringify(ui.at(-1)).length + 1)
    ui.push(card(ui.length));
  return { ui };
}
