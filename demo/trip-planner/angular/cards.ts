import { ChangeDetectionStrategy, Component, computed, Directive, input } from '@angular/core';
import type { ToolCallStatus } from 'heddle';
import { injectAgent, injectInterrupt } from 'heddle/angular';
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

/** A card gets those of a call's props that it declares as inputs. */
@Directive()
export abstract class CallCard<Query> {
  readonly parameters = input.required<Partial<Query>>();
  readonly status = input.required<ToolCallStatus>();
  readonly result = input<unknown>();
  readonly error = input<string>();
  protected readonly progress = computed(() => progressOf(this.status(), this.error()));
}

@Component({
  selector: 'trip-weather',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'weather', '[attr.data-sky]': 'weather()?.sky' },
  template: `
    @let now = weather();
    <h3>Weather in {{ parameters().city }}</h3>
    <strong>{{ now?.temperature }}</strong>
    <p>{{ now ? now.sky + ' · ' + now.humidity + '% humidity' : progress() }}</p>
  `,
})
export class WeatherCard extends CallCard<WeatherQuery> {
  protected readonly weather = computed(() => weatherSchema.safeParse(this.result()).data);
}

@Component({
  selector: 'trip-flights',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'card' },
  template: `
    <h3>
      Flights to {{ parameters().city }} <small>{{ parameters().cabin }}</small>
    </h3>
    @for (each of flights(); track each.flight) {
      <div class="flight">
        <strong>{{ each.departs }} · {{ each.route }}</strong>
        <span>{{ each.flight }} · {{ each.duration }}</span>
        <b>{{ euros(each.price) }}</b>
        <button
          class="button"
          [attr.aria-label]="'Book ' + each.flight"
          (click)="agent.send('Book flight ' + each.flight)"
        >
          Book
        </button>
      </div>
    } @empty {
      <p class="empty">{{ progress() }}</p>
    }
  `,
})
export class FlightsCard extends CallCard<FlightQuery> {
  protected readonly agent = injectAgent();
  protected readonly flights = computed(() => flightsSchema.safeParse(this.result()).data);
  protected readonly euros = euros;
}

@Component({
  selector: 'trip-booking',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'card booking', '[attr.data-asking]': '!!question()' },
  template: `
    <h3>
      Flight {{ parameters().flight }} <small>{{ parameters().cabin }}</small>
    </h3>
    @if (question(); as question) {
      <div class="approval">
        <p>Book this flight? Nothing happens until you approve.</p>
        <button class="button" (click)="question.resume({ approved: false })">Decline</button>
        <button class="button primary" (click)="question.resume({ approved: true })">Approve</button>
      </div>
    } @else if (booking(); as booking) {
      <p class="booked" data-icon="check">Booked. Your reference is {{ booking.reference }}.</p>
    } @else {
      <p class="empty">{{ progress() }}</p>
    }
  `,
})
export class BookingCard extends CallCard<BookingQuery> {
  readonly toolCallId = input.required<string>();
  readonly #questions = injectInterrupt();
  protected readonly question = computed(() =>
    this.#questions().find(({ interrupt }) => interrupt.toolCallId === this.toolCallId()),
  );
  protected readonly booking = computed(() => bookingSchema.safeParse(this.result()).data);
}
