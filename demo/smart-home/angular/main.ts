import { ChangeDetectionStrategy, Component, computed } from '@angular/core';
import {
  createTool,
  exposeComponent,
  injectConfigureSuggestions,
  injectDefaultRenderTool,
} from 'heddle/angular';
import { injectStore, mount } from '../../shared/angular/mount.js';
import { Markdown } from '../../shared/angular/parts.js';
import { Workspace } from '../../shared/angular/workspace.js';
import { assistant, catalog, props, suggestions, tools } from '../assistant.js';
import { SCENES, summaryOf } from '../devices.js';
import { lights } from '../home.js';
import { Card, LightRow, SceneRow } from './controls.js';

const markdown = exposeComponent(Markdown, { ...catalog.markdown, input: props.markdown });
const light = exposeComponent(LightRow, { ...catalog.light, input: props.light });
const scene = exposeComponent(SceneRow, { ...catalog.scene, input: props.scene });
const card = exposeComponent(Card, { ...catalog.card, input: props.card, children: [light, scene] });

@Component({
  selector: 'demo-app',
  imports: [LightRow, SceneRow, Workspace],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <demo-workspace [assistant]="assistant" [components]="components">
      <h2>
        Lights <small>{{ summary() }}</small>
      </h2>
      <div class="card">
        @for (light of lights(); track light.id) {
          <home-light [lightId]="light.id" />
        }
      </div>
      <h2>Scenes</h2>
      <div class="card">
        @for (scene of scenes; track scene.id) {
          <home-scene [sceneId]="scene.id" />
        }
      </div>
    </demo-workspace>
  `,
})
export class SmartHome {
  protected readonly assistant = assistant;
  protected readonly components = [markdown, card, light, scene];
  protected readonly lights = injectStore(lights);
  protected readonly summary = computed(() => summaryOf(this.lights()));
  protected readonly scenes = SCENES;

  constructor() {
    createTool(tools.listLights);
    createTool(tools.listScenes);
    createTool(tools.setBrightness);
    createTool(tools.applyScene);
    injectDefaultRenderTool();
    injectConfigureSuggestions(suggestions);
  }
}

mount(SmartHome, assistant.agentId);
