import { expectTypeOf } from 'vitest';
import { z } from 'zod';
import type { Infer } from '../schema/schema.js';
import { streaming } from '../schema/streaming.js';
import type { PropsOption } from './component.js';

declare function expose<Props, Given>(
  view: (props: Props) => unknown,
  options: { name: string } & PropsOption<Props, Given>,
): void;
declare const Card: (props: { title: string; size?: number; children: unknown }) => unknown;
declare const Rule: () => unknown;

const name = 'Card';
const title = streaming(z.string());
expectTypeOf<Infer<typeof title>>().toEqualTypeOf<string>();

expose(Rule, { name });
expose(Card, { name, props: { title } });
expose(Card, { name, props: { title: z.enum(['a']), size: z.number().optional() } });
expose(Card, { name, props: z.object({ title }) });

// @ts-expect-error The type is wrong.
expose(Card, { name, props: { title: z.number() } });
// @ts-expect-error A required prop may not be optional.
expose(Card, { name, props: { title: title.optional() } });
// @ts-expect-error The key is unknown.
expose(Card, { name, props: { title, colour: title } });
// @ts-expect-error A required prop is missing.
expose(Card, { name, props: { size: z.number() } });
// @ts-expect-error All props are missing.
expose(Card, { name });
// @ts-expect-error The component takes no props.
expose(Rule, { name, props: { title } });
// @ts-expect-error The type is wrong in an object schema.
expose(Card, { name, props: z.object({ title: z.number() }) });
// @ts-expect-error The key is unknown in an object schema.
expose(Card, { name, props: z.object({ title, colour: title }) });
