// The arguments that the scripted model gives to `render_a2ui`.
const at = (path: string) => ({ path });
const call = (name: string, args: object) => ({ call: name, args });
const format = (value: string) => call('formatString', { value });
const text = (id: string, value: unknown, variant?: string) => ({
  id,
  component: 'Text',
  text: value,
  variant,
});
const hasName = {
  condition: call('required', { value: at('/name') }),
  message: 'Give a name for the table.',
};

export const booking = {
  surfaceId: 'booking',
  components: [
    { id: 'root', component: 'Card', child: 'form' },
    { id: 'form', component: 'Column', children: ['title', 'who', 'guests', 'seat', 'line', 'end'] },
    text('title', 'Book a table', 'h2'),
    { id: 'who', component: 'Row', children: ['name', 'time'] },
    { id: 'name', component: 'TextField', label: 'Name', value: at('/name'), checks: [hasName] },
    { id: 'time', component: 'DateTimeInput', label: 'Time', value: at('/time'), enableTime: true },
    { id: 'guests', component: 'Slider', label: 'Guests', min: 1, max: 8, value: at('/guests') },
    {
      id: 'seat',
      component: 'ChoicePicker',
      label: 'Where',
      displayStyle: 'chips',
      value: at('/seat'),
      options: ['Window', 'Terrace', 'Bar'].map((label) => ({ label, value: label })),
    },
    { id: 'line', component: 'Divider' },
    { id: 'end', component: 'Row', justify: 'spaceBetween', align: 'center', children: ['summary', 'book'] },
    text(
      'summary',
      format("${/guests} ${pluralize(value: ${/guests}, one: 'guest', other: 'guests')} at ${/time}"),
    ),
    {
      id: 'book',
      component: 'Button',
      variant: 'primary',
      child: 'bookLabel',
      checks: [{ condition: hasName.condition, message: '' }],
      action: { event: { name: 'book', context: { name: at('/name'), guests: at('/guests') } } },
    },
    text('bookLabel', 'Book'),
  ],
  data: { name: '', time: '19:30', guests: 2, seat: ['Window'] },
};

export const menu = {
  surfaceId: 'menu',
  components: [
    { id: 'root', component: 'Card', child: 'page' },
    { id: 'page', component: 'Column', children: ['tabs', 'allergens'] },
    {
      id: 'tabs',
      component: 'Tabs',
      tabs: [
        { title: 'Mains', child: 'mains' },
        { title: 'Desserts', child: 'desserts' },
      ],
    },
    { id: 'mains', component: 'List', children: { componentId: 'dish', path: '/mains' } },
    { id: 'desserts', component: 'List', children: { componentId: 'dish', path: '/desserts' } },
    { id: 'dish', component: 'Row', justify: 'spaceBetween', children: ['about', 'price'] },
    { id: 'about', component: 'Column', children: ['dishName', 'dishNote'] },
    text('dishName', at('name')),
    text('dishNote', at('note'), 'caption'),
    text('price', call('formatCurrency', { value: at('price'), currency: 'EUR' })),
    { id: 'allergens', component: 'Modal', trigger: 'open', content: 'notice' },
    { id: 'open', component: 'Button', child: 'openLabel', action: { event: { name: 'allergens' } } },
    text('openLabel', 'Allergens'),
    text('notice', '### Allergens\nThe kitchen handles **nuts**, **gluten** and **shellfish**.'),
  ],
  data: {
    mains: [
      { name: 'Mushroom risotto', note: 'With thyme and aged cheese', price: 17 },
      { name: 'Grilled sea bream', note: 'With fennel and lemon', price: 23.5 },
      { name: 'Roast squash', note: 'With lentils and hazelnuts', price: 15 },
    ],
    desserts: [
      { name: 'Pear tart', note: 'With sour cream', price: 8 },
      { name: 'Lemon sorbet', note: 'Two scoops', price: 6.5 },
    ],
  },
};

export const review = {
  surfaceId: 'review',
  components: [
    { id: 'root', component: 'Card', child: 'form' },
    { id: 'form', component: 'Column', align: 'start', children: ['title', 'stars', 'comment', 'send'] },
    text('title', 'How was your evening?', 'h3'),
    { id: 'stars', component: 'Rating', label: 'Stars', value: at('/stars') },
    { id: 'comment', component: 'TextField', variant: 'longText', label: 'Comment', value: at('/comment') },
    {
      id: 'send',
      component: 'Button',
      variant: 'primary',
      child: 'sendLabel',
      action: { event: { name: 'review', context: { stars: at('/stars'), comment: at('/comment') } } },
    },
    text('sendLabel', 'Send review'),
  ],
  data: { stars: 4, comment: '' },
};
