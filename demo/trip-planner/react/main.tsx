import type { ReactNode } from 'react';
import { useAgentContext, useConfigureSuggestions, useDefaultRenderTool, useRenderTool } from 'heddle/react';
import { mount } from '../../shared/react/mount.js';
import { Workspace } from '../../shared/react/workspace.js';
import { assistant, suggestions, timeZone } from '../assistant.js';
import { bookingQuery, flightQuery, weatherQuery } from '../trip.js';
import { BookingCard, FlightsCard, WeatherCard } from './cards.js';
import { TripPanel } from './panel.js';

function TripPlanner(): ReactNode {
  useRenderTool({ name: 'get_weather', parameters: weatherQuery, render: WeatherCard });
  useRenderTool({ name: 'search_flights', parameters: flightQuery, render: FlightsCard });
  useRenderTool({ name: 'book_flight', parameters: bookingQuery, render: BookingCard });
  useDefaultRenderTool();
  useAgentContext(timeZone);
  useConfigureSuggestions(suggestions);

  return (
    <Workspace assistant={assistant}>
      <TripPanel />
    </Workspace>
  );
}

mount(<TripPlanner />, assistant.agentId);
