import { ChangeDetectionStrategy, Component } from '@angular/core';
import { injectAgent } from 'heddle/angular';
import { IconButton, Markdown } from '../../shared/angular/parts.js';
import { forget, prefer, PREFERENCES } from '../assistant.js';
import { NEW_TRIP } from '../trip.js';

@Component({
  selector: 'trip-panel',
  imports: [IconButton, Markdown],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @let trip = agent.state();
    <h2>Preferences <small>You set these</small></h2>
    <div class="card">
      @for (each of preferences; track each.key) {
        <div class="preference">
          {{ each.label }}
          <div class="segments" role="radiogroup" [attr.aria-label]="each.label">
            @for (choice of each.choices; track choice) {
              <label>
                <input
                  type="radio"
                  [name]="each.key"
                  [checked]="trip.preferences[each.key] === choice"
                  (change)="agent.setState(prefer(each.key, choice))"
                />
                {{ choice }}
              </label>
            }
          </div>
        </div>
      }
    </div>

    <h2>Notes <small>The agent writes these</small></h2>
    <ul class="card notes">
      @for (note of trip.notes; track note) {
        <li>
          {{ note }}
          <button icon="close" label="Remove note" (click)="agent.setState(forget(note))"></button>
        </li>
      } @empty {
        <li class="empty">Tell the agent something to remember.</li>
      }
    </ul>

    <h2>Itinerary</h2>
    <div class="card itinerary">
      @if (trip.itinerary) {
        <demo-markdown [text]="trip.itinerary" />
      } @else {
        <p class="empty">Ask for a plan, and watch it appear.</p>
      }
    </div>
  `,
})
export class TripPanel {
  protected readonly agent = injectAgent({ initialState: NEW_TRIP });
  protected readonly preferences = PREFERENCES;
  protected readonly prefer = prefer;
  protected readonly forget = forget;
}
