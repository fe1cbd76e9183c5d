import { z } from 'zod';

/** What the user may choose for each preference. The first is the default. */
export const CHOICES = {
  units: ['Celsius', 'Fahrenheit'],
  cabin: ['Economy', 'Business'],
  pace: ['Relaxed', 'Packed'],
} as const;

export type Preferences = { readonly [Key in keyof typeof CHOICES]: (typeof CHOICES)[Key][number] };

/** The state that the page and the agent share. The user writes the preferences, and the agent the rest. */
export interface Trip {
  readonly preferences: Preferences;
  readonly notes: readonly string[];
  /** Markdown. */
  readonly itinerary: string;
}

export const NEW_TRIP: Trip = {
  preferences: { units: 'Celsius', cabin: 'Economy', pace: 'Relaxed' },
  notes: [],
  itinerary: '',
};

export const weatherQuery = z.object({ city: z.string(), units: z.enum(CHOICES.units) });
export const flightQuery = z.object({ city: z.string(), cabin: z.enum(CHOICES.cabin) });
export const bookingQuery = z.object({
  flight: z.string().describe('A number from search_flights'),
  cabin: z.enum(CHOICES.cabin),
});

export type WeatherQuery = z.infer<typeof weatherQuery>;
export type FlightQuery = z.infer<typeof flightQuery>;
export type BookingQuery = z.infer<typeof bookingQuery>;

export const weatherSchema = z.object({
  city: z.string(),
  sky: z.enum(['Sunny', 'Cloudy', 'Rainy']),
  temperature: z.string(),
  humidity: z.number(),
});

export const flightsSchema = z.array(
  z.object({
    flight: z.string(),
    route: z.string(),
    departs: z.string(),
    duration: z.string(),
    price: z.number(),
  }),
);

export const bookingSchema = z.object({ flight: z.string(), reference: z.string(), price: z.number() });

export type Weather = z.infer<typeof weatherSchema>;
export type Flights = z.infer<typeof flightsSchema>;
export type Booking = z.infer<typeof bookingSchema>;

export const TIME_ZONE_CONTEXT = 'The user’s time zone';

export const euros = (price: number): string => `€${price.toLocaleString('en')}`;
