import type { CSSProperties, ReactNode } from 'react';
import { useStore } from '../../shared/react/mount.js';
import { isActive, levelLabel, missingLabel, SCENES } from '../devices.js';
import { applyScene, lights, setBrightness } from '../home.js';

export function Card({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <section className="card">
      <h3>{title}</h3>
      {children}
    </section>
  );
}

export function LightRow({ lightId }: { lightId: string }): ReactNode {
  const light = useStore(lights).find(({ id }) => id === lightId);
  if (!light) return <p className="empty">{missingLabel('light', lightId)}</p>;
  const { name, brightness } = light;
  return (
    <div className="light" style={{ '--level': `${brightness}%` } as CSSProperties}>
      <button
        data-icon="bulb"
        role="switch"
        aria-label={name}
        aria-checked={brightness > 0}
        onClick={() => setBrightness(lightId, brightness ? 0 : 100)}
      />
      <strong>{name}</strong>
      <span>{levelLabel(brightness)}</span>
      <input
        type="range"
        aria-label={`${name} brightness`}
        value={brightness}
        onChange={({ target }) => setBrightness(lightId, target.valueAsNumber)}
      />
    </div>
  );
}

export function SceneRow({ sceneId }: { sceneId: string }): ReactNode {
  const current = useStore(lights);
  const scene = SCENES.find(({ id }) => id === sceneId);
  if (!scene) return <p className="empty">{missingLabel('scene', sceneId)}</p>;
  const isOn = isActive(scene, current);
  return (
    <div className="scene" data-scene={sceneId}>
      <strong>{scene.name}</strong>
      <span>{scene.description}</span>
      <button
        className="button"
        aria-label={`Apply ${scene.name}`}
        aria-pressed={isOn}
        onClick={() => applyScene(sceneId)}
      >
        {isOn ? 'Applied' : 'Apply'}
      </button>
    </div>
  );
}
