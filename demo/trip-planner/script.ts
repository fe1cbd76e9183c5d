import { call, resultOf, type Reply, type Script, type Turn } from '../scripted/turn.js';
import { CITIES, CITY_NAMES, cityIn, type City } from './cities.js';
import {
  euros,
  NEW_TRIP,
  TIME_ZONE_CONTEXT,
  type Booking,
  type Flights,
  type Trip,
  type Weather,
} from './trip.js';

type Skill = (turn: Turn, trip: Trip, city: City) => Reply;

const HELP = `I’m a **scripted** model, so I know only ${CITY_NAMES}, and a few kinds of request:

- *What’s the weather in Lisbon?*, or *what time is it in Tokyo?*
- *Find flights to Oslo*, then *book the cheapest*
- *Plan two days in Lisbon*
- *Remember that I’m vegetarian*`;

const cheapest = (flights: Flights): Flights[number] => flights.toSorted((a, b) => a.price - b.price)[0]!;

const remember: Skill = (turn) => {
  if (resultOf(turn, 'add_note')) return { text: 'It’s in the notes, and I’ll plan with it in mind.' };
  const note = turn.request.replace(/^.*?\b(remember|note)\b( that)?[:,\s]*/is, '');
  if (!note) return { text: 'What should I remember?' };
  return call('add_note', { text: note.replace(/^./u, (first) => first.toUpperCase()) });
};

const forecast: Skill = (turn, { preferences: { units } }, city) => {
  const weather = resultOf<Weather>(turn, 'get_weather');
  if (!weather) return call('get_weather', { city: city.name, units });
  const advice = { Sunny: 'Pack sunglasses.', Cloudy: 'Bring a light jacket.', Rainy: 'Take an umbrella.' };
  return {
    text: `It’s **${weather.temperature}** and ${weather.sky.toLowerCase()} in ${weather.city}. ${advice[weather.sky]}`,
  };
};

const search: Skill = (turn, { preferences: { cabin } }, city) => {
  const flights = resultOf<Flights>(turn, 'search_flights');
  if (!flights) return call('search_flights', { city: city.name, cabin });
  const { flight, departs, price } = cheapest(flights);
  return {
    text: `The best ${cabin.toLowerCase()} fare is **${flight}** at ${departs}, for ${euros(price)}.`,
  };
};

const book: Skill = (turn, { preferences: { cabin } }, city) => {
  const booking = resultOf<Booking>(turn, 'book_flight');
  if (booking)
    return {
      text: `You’re on ${booking.flight}, for ${euros(booking.price)}. It’s a demo, so nothing was charged.`,
    };
  const flights = resultOf<Flights>(turn, 'search_flights');
  const flight = /\bHD\d+/.exec(turn.request.toUpperCase())?.[0] ?? (flights && cheapest(flights).flight);
  return flight ? call('book_flight', { flight, cabin }) : call('search_flights', { city: city.name, cabin });
};

const tellTime: Skill = (turn, _trip, city) => {
  const clocks = resultOf<{ there: string; home: string }>(turn, 'compare_clocks');
  if (clocks) return { text: `It’s **${clocks.there}** in ${city.name}, and ${clocks.home} where you are.` };
  const homeTimeZone =
    turn.context.find(({ description }) => description === TIME_ZONE_CONTEXT)?.value ?? 'UTC';
  return call('compare_clocks', { city: city.name, homeTimeZone });
};

const plan: Skill = (turn, { preferences: { pace }, notes }, { name, sights }) => {
  if (resultOf(turn, 'write_itinerary'))
    return {
      text: `Your two days in ${name} are ready, at the **${pace.toLowerCase()}** pace that you prefer.`,
    };
  const section = (title: string, items: readonly string[]): string[] =>
    items.length ? [`## ${title}`, items.map((item) => `- ${item}`).join('\n')] : [];
  const stops = pace === 'Packed' ? 4 : 2;
  const blocks = [
    `# Two ${pace.toLowerCase()} days in ${name}`,
    ...section('Day 1', sights.slice(0, stops)),
    ...section('Day 2', sights.slice(4, 4 + stops)),
    ...section('Keep in mind', notes),
  ];
  return call('write_itinerary', { markdown: blocks.join('\n\n') });
};

const SKILLS: [RegExp, Skill][] = [
  [/\b(remember|note)\b/i, remember],
  [/\bbook\b/i, book],
  [/weather|forecast|temperature/i, forecast],
  [/\b(flights?|fly)\b/i, search],
  [/\b(plan|itinerary)\b/i, plan],
  [/\b(time|clock)\b/i, tellTime],
];

export const script: Script = (turn) => {
  const error = turn.results.find((result) => result.error)?.error;
  if (error)
    return {
      text: /declined/.test(error) ? 'All right, I haven’t booked it.' : `That didn’t work. ${error}`,
    };

  const skill = SKILLS.find(([pattern]) => pattern.test(turn.request))?.[1];
  const namesOtherPlace = !cityIn(turn.request) && /\b(in|to) (?!HD\d)\p{Lu}/u.test(turn.request);
  if (!skill || (namesOtherPlace && skill !== remember)) return { text: HELP };

  const city = [...turn.earlier, turn.request].map(cityIn).findLast(Boolean) ?? CITIES[0]!;
  return skill(turn, { ...NEW_TRIP, ...(turn.state as Partial<Trip>) }, city);
};
