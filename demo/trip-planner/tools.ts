import { HeddleError } from 'heddle';
import { defineServerTool, type ServerToolContext } from 'heddle/server';
import { z } from 'zod';
import { CITIES, CITY_NAMES, cityIn, type City } from './cities.js';
import {
  bookingQuery,
  flightQuery,
  weatherQuery,
  type Booking,
  type Flights,
  type Preferences,
  type Trip,
  type Weather,
} from './trip.js';

const DEPARTURES = [
  { departs: '07:15', fare: 1 },
  { departs: '12:40', fare: 0.8 },
  { departs: '18:05', fare: 1.15 },
];

function findCity(name: string): City {
  const city = cityIn(name);
  if (!city) throw new HeddleError('not-found', `The sample data has only ${CITY_NAMES}.`);
  return city;
}

const flightsTo = (city: City, cabin: Preferences['cabin']): Flights =>
  DEPARTURES.map(({ departs, fare }, index) => ({
    flight: `HD${CITIES.indexOf(city) + 1}0${index + 1}`,
    route: `AMS → ${city.airport}`,
    departs,
    duration: `${Math.floor(city.flightMinutes / 60)} h ${city.flightMinutes % 60} min`,
    price: Math.round(city.flightMinutes * fare * (cabin === 'Business' ? 3 : 1)),
  }));

function clockIn(timeZone: string): string {
  try {
    return new Date().toLocaleTimeString('en-GB', { timeZone, timeStyle: 'short' });
  } catch {
    throw new HeddleError('invalid', `"${timeZone}" is not an IANA time zone.`);
  }
}

export const tools = [
  defineServerTool({
    name: 'add_note',
    description: 'Adds a short note about the traveller to the shared list',
    schema: z.object({ text: z.string() }),
    handler({ text }, { setState }: ServerToolContext<Partial<Trip>>) {
      setState((trip) => ({ ...trip, notes: [...new Set(trip.notes).add(text)] }));
      return 'Noted.';
    },
  }),
  defineServerTool({
    name: 'write_itinerary',
    description: 'Replaces the itinerary that the user sees beside the chat',
    schema: z.object({ markdown: z.string() }),
    handler({ markdown }, { setState }: ServerToolContext<Partial<Trip>>) {
      setState((trip) => ({ ...trip, itinerary: markdown }));
      return 'Saved.';
    },
  }),
  defineServerTool({
    name: 'get_weather',
    description: `Gives sample weather for ${CITY_NAMES}`,
    schema: weatherQuery,
    handler({ city, units }): Weather {
      const { name, sky, celsius, humidity } = findCity(city);
      const temperature = units === 'Celsius' ? `${celsius}°C` : `${Math.round(celsius * 1.8 + 32)}°F`;
      return { city: name, sky, temperature, humidity };
    },
  }),
  defineServerTool({
    name: 'search_flights',
    description: `Lists sample flights from Amsterdam to ${CITY_NAMES}, with prices in euros`,
    schema: flightQuery,
    handler: ({ city, cabin }) => flightsTo(findCity(city), cabin),
  }),
  defineServerTool({
    name: 'book_flight',
    description: 'Pretends to book a flight. The user is asked to approve it first.',
    schema: bookingQuery,
    needsApproval: true,
    handler({ flight, cabin }): Booking {
      const found = CITIES.flatMap((city) => flightsTo(city, cabin)).find((each) => each.flight === flight);
      if (!found) throw new HeddleError('not-found', `There is no flight ${flight}.`);
      return { flight, price: found.price, reference: crypto.randomUUID().slice(0, 6).toUpperCase() };
    },
  }),
  defineServerTool({
    name: 'compare_clocks',
    description: 'Gives the time in a city, and in the user’s own time zone',
    schema: z.object({ city: z.string(), homeTimeZone: z.string() }),
    handler: ({ city, homeTimeZone }) => ({
      there: clockIn(findCity(city).timeZone),
      home: clockIn(homeTimeZone),
    }),
  }),
];
