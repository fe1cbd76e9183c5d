import type { ContextEntry, SuggestionsConfig, ToolCallStatus } from 'heddle';
import type { Assistant } from '../shared/chat.js';
import { CHOICES, TIME_ZONE_CONTEXT, type Preferences, type Trip } from './trip.js';

export const assistant: Assistant = {
  agentId: 'trip-planner',
  greeting: 'Where to next?',
  introduction:
    'Set your preferences, then ask about Lisbon, Tokyo or Oslo. Weather and flights are sample data.',
  placeholder: 'Ask about your trip',
  panel: 'Trip',
};

export const suggestions: SuggestionsConfig = {
  available: 'always',
  suggestions: [
    { title: 'Weather', message: 'What’s the weather in Lisbon?' },
    { title: 'Find flights', message: 'Find flights to Lisbon' },
    { title: 'Take a note', message: 'Remember that I’m vegetarian' },
    { title: 'Plan two days', message: 'Plan two days in Lisbon' },
    { title: 'Local time', message: 'What time is it in Tokyo?' },
  ],
};

export const timeZone: ContextEntry = {
  description: TIME_ZONE_CONTEXT,
  value: Intl.DateTimeFormat().resolvedOptions().timeZone,
};

export const PREFERENCES = [
  { key: 'units', label: 'Temperature', choices: CHOICES.units },
  { key: 'cabin', label: 'Cabin', choices: CHOICES.cabin },
  { key: 'pace', label: 'Pace', choices: CHOICES.pace },
] as const;

export const prefer =
  <Key extends keyof Preferences>(key: Key, choice: Preferences[Key]) =>
  (trip: Trip): Trip => ({ ...trip, preferences: { ...trip.preferences, [key]: choice } });

export const forget =
  (note: string) =>
  (trip: Trip): Trip => ({ ...trip, notes: trip.notes.filter((each) => each !== note) });

/** What a card says while it has no result. */
export const progressOf = (status: ToolCallStatus, error: string | undefined): string =>
  error ?? (status === 'interrupted' ? 'Stopped before it finished.' : 'Working on it…');
