import type { ReactNode } from 'react';
import type { ToolCardProps } from 'heddle';
import { useAgent, useInterrupt } from 'heddle/react';
import { progressOf } from '../assistant.js';
import {
  bookingSchema,
  euros,
  flightsSchema,
  weatherSchema,
  type BookingQuery,
  type FlightQuery,
  type WeatherQuery,
} from '../trip.js';

export function WeatherCard({ parameters, result, status, error }: ToolCardProps<WeatherQuery>): ReactNode {
  const weather = weatherSchema.safeParse(result).data;
  return (
    <section className="weather" data-sky={weather?.sky}>
      <h3>Weather in {parameters.city}</h3>
      <strong>{weather?.temperature}</strong>
      <p>{weather ? `${weather.sky} · ${weather.humidity}% humidity` : progressOf(status, error)}</p>
    </section>
  );
}

export function FlightsCard({ parameters, result, status, error }: ToolCardProps<FlightQuery>): ReactNode {
  const { send } = useAgent({ updates: [] });
  const flights = flightsSchema.safeParse(result).data;
  return (
    <section className="card">
      <h3>
        Flights to {parameters.city} <small>{parameters.cabin}</small>
      </h3>
      {flights?.map(({ flight, route, departs, duration, price }) => (
        <div key={flight} className="flight">
          <strong>
            {departs} · {route}
          </strong>
          <span>
            {flight} · {duration}
          </span>
          <b>{euros(price)}</b>
          <button
            className="button"
            aria-label={`Book ${flight}`}
            onClick={() => send(`Book flight ${flight}`)}
          >
            Book
          </button>
        </div>
      )) ?? <p className="empty">{progressOf(status, error)}</p>}
    </section>
  );
}

export function BookingCard({
  toolCallId,
  parameters,
  result,
  status,
  error,
}: ToolCardProps<BookingQuery>): ReactNode {
  const question = useInterrupt().find(({ interrupt }) => interrupt.toolCallId === toolCallId);
  const booking = bookingSchema.safeParse(result).data;
  return (
    <section className="card booking" data-asking={!!question}>
      <h3>
        Flight {parameters.flight} <small>{parameters.cabin}</small>
      </h3>
      {question ? (
        <div className="approval">
          <p>Book this flight? Nothing happens until you approve.</p>
          <button className="button" onClick={() => question.resume({ approved: false })}>
            Decline
          </button>
          <button className="button primary" onClick={() => question.resume({ approved: true })}>
            Approve
          </button>
        </div>
      ) : booking ? (
        <p className="booked" data-icon="check">
          Booked. Your reference is {booking.reference}.
        </p>
      ) : (
        <p className="empty">{progressOf(status, error)}</p>
      )}
    </section>
  );
}
