import type { ReactNode } from 'react';
import { exposeComponent, useConfigureSuggestions, useDefaultRenderTool, useTool } from 'heddle/react';
import { mount, useStore } from '../../shared/react/mount.js';
import { Markdown } from '../../shared/react/parts.js';
import { Workspace } from '../../shared/react/workspace.js';
import { assistant, catalog, props, suggestions, tools } from '../assistant.js';
import { LIGHTS, SCENES, summaryOf } from '../devices.js';
import { lights } from '../home.js';
import { Card, LightRow, SceneRow } from './controls.js';

const markdown = exposeComponent(Markdown, { ...catalog.markdown, props: props.markdown });
const light = exposeComponent(LightRow, { ...catalog.light, props: props.light });
const scene = exposeComponent(SceneRow, { ...catalog.scene, props: props.scene });
const card = exposeComponent(Card, { ...catalog.card, props: props.card, children: [light, scene] });
const components = [markdown, card, light, scene];

function SmartHome(): ReactNode {
  useTool(tools.listLights);
  useTool(tools.listScenes);
  useTool(tools.setBrightness);
  useTool(tools.applyScene);
  useDefaultRenderTool();
  useConfigureSuggestions(suggestions);

  return (
    <Workspace assistant={assistant} components={components}>
      <h2>
        Lights <small>{summaryOf(useStore(lights))}</small>
      </h2>
      <div className="card">
        {LIGHTS.map(({ id }) => (
          <LightRow key={id} lightId={id} />
        ))}
      </div>
      <h2>Scenes</h2>
      <div className="card">
        {SCENES.map(({ id }) => (
          <SceneRow key={id} sceneId={id} />
        ))}
      </div>
    </Workspace>
  );
}

mount(<SmartHome />, assistant.agentId);
