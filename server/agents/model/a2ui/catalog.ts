export type Version = '0.9' | '1.0';

/** A component's properties, each with a hint for the model. The name of an optional one ends in `?`. */
export type Properties = Readonly<Record<string, string>>;

/** What the surfaces of one run are made of. */
export interface Catalog {
  readonly id: string;
  readonly tag: Edition['tag'];
  readonly components: ReadonlyMap<string, Properties>;
}

interface Edition {
  /** What a message gives as its `version`. */
  readonly tag: string;
  readonly catalogId: string;
  /** The members that mark a binding and a call. */
  readonly path: string;
  readonly call: string;
  readonly components: Readonly<Record<string, Properties>>;
}

const ICONS = `accountCircle add arrowBack arrowForward attachFile calendarToday call camera check close delete
  download edit event error fastForward favorite favoriteOff folder help home info locationOn lock lockOpen mail menu
  moreVert moreHoriz notificationsOff notifications pause payment person phone photo play print refresh rewind search
  send settings share shoppingCart skipNext skipPrevious star starHalf starOff stop upload visibility visibilityOff
  volumeDown volumeMute volumeOff volumeUp warning`;

const ALIGN = 'start|center|end|stretch';
const LINE = { children: '', 'justify?': `${ALIGN}|spaceBetween|spaceAround|spaceEvenly`, 'align?': ALIGN };

const BASIC = {
  Text: { text: 'Markdown', 'variant?': 'h1|h2|h3|h4|h5|caption|body' },
  Image: {
    url: '',
    'description?': 'alt text',
    'fit?': 'contain|cover|fill|none|scaleDown',
    'variant?': 'icon|avatar|smallFeature|mediumFeature|largeFeature|header',
  },
  Icon: { name: ICONS.replace(/\s+/g, '|') },
  Video: { url: '' },
  AudioPlayer: { url: '', 'description?': '' },
  Row: LINE,
  Column: LINE,
  List: { children: '', 'direction?': 'vertical|horizontal', 'align?': ALIGN },
  Card: { child: 'id' },
  Tabs: { tabs: '[{title, child: id}]' },
  Modal: { trigger: 'id', content: 'id' },
  Divider: { 'axis?': 'horizontal|vertical' },
  Button: { child: 'id of its label', action: '', 'variant?': 'default|primary|borderless' },
  TextField: { label: '', 'value?': '', 'variant?': 'shortText|longText|number|obscured' },
  CheckBox: { label: '', value: 'boolean' },
  ChoicePicker: {
    options: '[{label, value}]',
    value: 'array of strings',
    'label?': '',
    'variant?': 'mutuallyExclusive|multipleSelection',
    'displayStyle?': 'checkbox|chips',
    'filterable?': 'boolean',
  },
  Slider: { value: 'number', max: '', 'min?': '', 'label?': '' },
  DateTimeInput: {
    value: 'ISO 8601',
    'label?': '',
    'enableDate?': 'boolean',
    'enableTime?': 'boolean',
    'min?': '',
    'max?': '',
  },
};

/** The basic catalog, in each version of A2UI. */
export const EDITIONS: Readonly<Record<Version, Edition>> = {
  '0.9': {
    tag: 'v0.9',
    catalogId: 'https://a2ui.org/specification/v0_9/catalogs/basic/catalog.json',
    path: 'path',
    call: 'call',
    components: BASIC,
  },
  '1.0': {
    tag: '1.0',
    catalogId: 'https://a2ui.org/specification/v1_0/catalogs/basic/catalog.json',
    path: '@path',
    call: '@call',
    components: {
      ...BASIC,
      Text: { text: 'Markdown, headings too', 'variant?': 'caption|body' },
      Video: { ...BASIC.Video, 'posterUrl?': '' },
      TextField: { ...BASIC.TextField, 'placeholder?': '' },
      Slider: { ...BASIC.Slider, 'steps?': 'integer' },
    },
  },
};
