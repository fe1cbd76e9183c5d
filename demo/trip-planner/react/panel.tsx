import type { ReactNode } from 'react';
import { useAgent } from 'heddle/react';
import { IconButton, Markdown } from '../../shared/react/parts.js';
import { forget, prefer, PREFERENCES } from '../assistant.js';
import { NEW_TRIP } from '../trip.js';

export function TripPanel(): ReactNode {
  const { state: trip, setState } = useAgent({ initialState: NEW_TRIP, updates: ['state'] });
  return (
    <>
      <h2>
        Preferences <small>You set these</small>
      </h2>
      <div className="card">
        {PREFERENCES.map(({ key, label, choices }) => (
          <div key={key} className="preference">
            {label}
            <div className="segments" role="radiogroup" aria-label={label}>
              {choices.map((choice) => (
                <label key={choice}>
                  <input
                    type="radio"
                    name={key}
                    checked={trip.preferences[key] === choice}
                    onChange={() => setState(prefer(key, choice))}
                  />
                  {choice}
                </label>
              ))}
            </div>
          </div>
        ))}
      </div>

      <h2>
        Notes <small>The agent writes these</small>
      </h2>
      <ul className="card notes">
        {trip.notes.map((note) => (
          <li key={note}>
            {note}
            <IconButton icon="close" label="Remove note" onClick={() => setState(forget(note))} />
          </li>
        ))}
        {!trip.notes.length && <li className="empty">Tell the agent something to remember.</li>}
      </ul>

      <h2>Itinerary</h2>
      <div className="card itinerary">
        {trip.itinerary ? (
          <Markdown text={trip.itinerary} />
        ) : (
          <p className="empty">Ask for a plan, and watch it appear.</p>
        )}
      </div>
    </>
  );
}
