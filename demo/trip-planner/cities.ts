import type { Weather } from './trip.js';

export interface City extends Pick<Weather, 'sky' | 'humidity'> {
  readonly name: string;
  readonly celsius: number;
  readonly timeZone: string;
  readonly airport: string;
  readonly flightMinutes: number;
  readonly sights: readonly string[];
}

/** Sample data: the weather and the flights are made up. */
export const CITIES: readonly City[] = [
  {
    name: 'Lisbon',
    sky: 'Sunny',
    celsius: 24,
    humidity: 52,
    timeZone: 'Europe/Lisbon',
    airport: 'LIS',
    flightMinutes: 185,
    sights: [
      'Wander the lanes of Alfama',
      'Watch the sunset from the castle',
      'Ride tram 28',
      'Hear fado over dinner',
      'Visit the monastery in Belém',
      'Eat custard tarts by the river',
      'Browse the LX Factory',
      'Take the ferry to Cacilhas',
    ],
  },
  {
    name: 'Tokyo',
    sky: 'Cloudy',
    celsius: 18,
    humidity: 64,
    timeZone: 'Asia/Tokyo',
    airport: 'HND',
    flightMinutes: 800,
    sights: [
      'See Sensō-ji before the crowds',
      'Stroll through Ueno Park',
      'Hunt for gadgets in Akihabara',
      'Have ramen in Shinjuku',
      'Eat breakfast at Tsukiji',
      'Walk to the Meiji shrine',
      'Shop in Harajuku',
      'Cross at Shibuya after dark',
    ],
  },
  {
    name: 'Oslo',
    sky: 'Rainy',
    celsius: 9,
    humidity: 86,
    timeZone: 'Europe/Oslo',
    airport: 'OSL',
    flightMinutes: 110,
    sights: [
      'Climb the roof of the opera house',
      'See the Munch museum',
      'Warm up in a floating sauna',
      'Dine in Grünerløkka',
      'Walk among the Vigeland statues',
      'Board the Fram',
      'Hop between the fjord’s islands',
      'Look out from Holmenkollen',
    ],
  },
];

export const CITY_NAMES = new Intl.ListFormat('en').format(CITIES.map(({ name }) => name));

export const cityIn = (text: string): City | undefined =>
  CITIES.find(({ name }) => text.toLowerCase().includes(name.toLowerCase()));
