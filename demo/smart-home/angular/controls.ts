import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { injectStore } from '../../shared/angular/mount.js';
import { isActive, levelLabel, missingLabel, SCENES } from '../devices.js';
import { applyScene, lights, setBrightness } from '../home.js';

@Component({
  selector: 'home-card',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'card' },
  template: '<h3>{{ title() }}</h3><ng-content />',
})
export class Card {
  readonly title = input.required<string>();
}

@Component({
  selector: 'home-light',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (light(); as light) {
      <div class="light" [style.--level.%]="light.brightness">
        <button
          data-icon="bulb"
          role="switch"
          [attr.aria-label]="light.name"
          [attr.aria-checked]="light.brightness > 0"
          (click)="setBrightness(light.id, light.brightness ? 0 : 100)"
        ></button>
        <strong>{{ light.name }}</strong>
        <span>{{ levelLabel(light.brightness) }}</span>
        <input
          #slider
          type="range"
          [attr.aria-label]="light.name + ' brightness'"
          [value]="light.brightness"
          (input)="setBrightness(light.id, slider.valueAsNumber)"
        />
      </div>
    } @else {
      <p class="empty">{{ missingLabel('light', lightId()) }}</p>
    }
  `,
})
export class LightRow {
  readonly lightId = input.required<string>();
  readonly #lights = injectStore(lights);
  protected readonly light = computed(() => this.#lights().find(({ id }) => id === this.lightId()));
  protected readonly levelLabel = levelLabel;
  protected readonly missingLabel = missingLabel;
  protected readonly setBrightness = setBrightness;
}

@Component({
  selector: 'home-scene',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (scene(); as scene) {
      @let isOn = isActive(scene, lights());
      <div class="scene" [attr.data-scene]="scene.id">
        <strong>{{ scene.name }}</strong>
        <span>{{ scene.description }}</span>
        <button
          class="button"
          [attr.aria-label]="'Apply ' + scene.name"
          [attr.aria-pressed]="isOn"
          (click)="applyScene(scene.id)"
        >
          {{ isOn ? 'Applied' : 'Apply' }}
        </button>
      </div>
    } @else {
      <p class="empty">{{ missingLabel('scene', sceneId()) }}</p>
    }
  `,
})
export class SceneRow {
  readonly sceneId = input.required<string>();
  protected readonly lights = injectStore(lights);
  protected readonly scene = computed(() => SCENES.find(({ id }) => id === this.sceneId()));
  protected readonly isActive = isActive;
  protected readonly missingLabel = missingLabel;
  protected readonly applyScene = applyScene;
}
