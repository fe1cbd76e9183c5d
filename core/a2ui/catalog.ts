// The components of the basic catalog, as far as the model needs them: the types of their props, and their children.
import { isRecord } from '../json/values.js';
import { asBoolean, asNumber, asText } from './functions.js';
import { quote, refuse } from './limits.js';

export const KNOWN_CATALOGS: readonly unknown[] = [
  undefined,
  'https://a2ui.org/specification/v0_9/catalogs/basic/catalog.json',
  'https://a2ui.org/specification/v0_9/catalogs/minimal/catalog.json',
  'https://a2ui.org/specification/v0_9/basic_catalog.json',
  'https://a2ui.org/specification/v0_9_1/catalogs/basic/catalog.json',
  'https://a2ui.org/specification/v1_0/catalogs/basic/catalog.json',
];

/** Gives a prop in its type, or says what it should have been. Data that has not come yet is `undefined`. */
type Reader<Value> = (value: unknown, isBound: boolean) => Value;

const mustBe = (type: string, value: unknown): never => refuse(`It must be ${type}, not ${quote(value)}.`);

/** Data of any type may be shown as text. */
const text: Reader<string> = (value, isBound) =>
  typeof value === 'object' && value && !isBound ? mustBe('text', value) : asText(value);

const number: Reader<number | undefined> = (value) =>
  value == null || value === '' ? undefined : (asNumber(value) ?? mustBe('a number', value));

const boolean: Reader<boolean> = (value, isBound) =>
  isBound || value == null || typeof value === 'boolean' ? asBoolean(value) : mustBe('true or false', value);

/** A hint that is not known counts as the first. */
const oneOf =
  <const Word extends string>(...words: [Word, ...Word[]]): Reader<Word> =>
  (value) =>
    words.find((word) => word === value) ?? words[0];

const listOf =
  <Item>(read: (item: Readonly<Record<string, unknown>>) => Item): Reader<Item[]> =>
  (value = []) =>
    Array.isArray(value) && value.every(isRecord) ? value.map(read) : mustBe('a list of objects', value);

/** Models often give a single choice as it is. */
const choices: Reader<string[]> = (value) =>
  value == null || value === '' ? [] : [value].flat().map((each) => text(each, false));

const icon: Reader<string | { readonly svgPath: string }> = (value) =>
  isRecord(value) && 'svgPath' in value ? { svgPath: text(value.svgPath, false) } : text(value, false);

const align = oneOf('stretch', 'start', 'center', 'end');
const justify = oneOf('start', 'center', 'end', 'spaceBetween', 'spaceAround', 'spaceEvenly', 'stretch');

export const BASIC = {
  Text: { text, variant: oneOf('body', 'caption', 'h1', 'h2', 'h3', 'h4', 'h5') },
  Image: {
    url: text,
    description: text,
    fit: oneOf('fill', 'contain', 'cover', 'none', 'scaleDown'),
    variant: oneOf('mediumFeature', 'icon', 'avatar', 'smallFeature', 'largeFeature', 'header'),
  },
  Icon: { name: icon },
  Video: { url: text, posterUrl: text },
  AudioPlayer: { url: text, description: text },
  Row: { justify, align },
  Column: { justify, align },
  List: { direction: oneOf('vertical', 'horizontal'), align },
  Card: {},
  Tabs: { tabs: listOf(({ title }) => ({ title: asText(title) })) },
  Modal: {},
  Divider: { axis: oneOf('horizontal', 'vertical') },
  Button: { variant: oneOf('default', 'primary', 'borderless') },
  TextField: {
    label: text,
    value: text,
    placeholder: text,
    variant: oneOf('shortText', 'longText', 'number', 'obscured'),
  },
  CheckBox: { label: text, value: boolean },
  ChoicePicker: {
    label: text,
    value: choices,
    options: listOf(({ label, value }) => ({ label: asText(label ?? value), value: asText(value ?? label) })),
    variant: oneOf('mutuallyExclusive', 'multipleSelection'),
    displayStyle: oneOf('checkbox', 'chips'),
    filterable: boolean,
  },
  Slider: { label: text, value: number, min: number, max: number, steps: number },
  DateTimeInput: { label: text, value: text, min: text, max: text, enableDate: boolean, enableTime: boolean },
} satisfies Record<string, Readers>;

export type Readers = Readonly<Record<string, Reader<unknown>>>;
export type BasicType = keyof typeof BASIC;

/** The props of a basic component, each resolved and in its type. */
export type BasicProps<Type extends BasicType> = {
  readonly [Key in keyof (typeof BASIC)[Type]]: (typeof BASIC)[Type][Key] extends Reader<infer Value>
    ? Value
    : never;
};

/** The props, besides `child` and `children`, that name another component. */
export const BASIC_SLOTS: Readonly<Record<string, readonly string[]>> = { Modal: ['trigger', 'content'] };
