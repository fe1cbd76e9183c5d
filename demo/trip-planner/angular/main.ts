import { ChangeDetectionStrategy, Component } from '@angular/core';
import {
  injectAgentContext,
  injectConfigureSuggestions,
  injectDefaultRenderTool,
  injectRenderTool,
} from 'heddle/angular';
import { mount } from '../../shared/angular/mount.js';
import { Workspace } from '../../shared/angular/workspace.js';
import { assistant, suggestions, timeZone } from '../assistant.js';
import { bookingQuery, flightQuery, weatherQuery } from '../trip.js';
import { BookingCard, FlightsCard, WeatherCard } from './cards.js';
import { TripPanel } from './panel.js';

@Component({
  selector: 'demo-app',
  imports: [TripPanel, Workspace],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: '<demo-workspace [assistant]="assistant"><trip-panel /></demo-workspace>',
})
export class TripPlanner {
  protected readonly assistant = assistant;

  constructor() {
    injectRenderTool({ name: 'get_weather', parameters: weatherQuery, render: WeatherCard });
    injectRenderTool({ name: 'search_flights', parameters: flightQuery, render: FlightsCard });
    injectRenderTool({ name: 'book_flight', parameters: bookingQuery, render: BookingCard });
    injectDefaultRenderTool();
    injectAgentContext(timeZone);
    injectConfigureSuggestions(suggestions);
  }
}

mount(TripPlanner, assistant.agentId);
