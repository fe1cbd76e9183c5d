import { streaming } from 'heddle';
import { z } from 'zod';

export const CARD = { title: z.string() };
export const NOTE = { text: streaming(z.string()) };
export const LIGHT = { id: z.string(), level: z.number(), on: z.boolean() };
