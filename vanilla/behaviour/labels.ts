import type { Labels } from 'heddle';

export type LabelKey = keyof Labels;
export type LabelValues = Readonly<Record<string, string | number>>;

/** Gives a label, with the words in its braces filled in. */
export type Label = (key: LabelKey, values?: LabelValues) => string;

export const fillLabel = (label: string, values: LabelValues = {}): string =>
  label.replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));
