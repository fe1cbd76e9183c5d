import { isActive, levelLabel, missingLabel, SCENES } from '../smart-home/devices.js';
import { applyScene, lights, setBrightness } from '../smart-home/home.js';

/** A custom element that redraws with the home for as long as it is on the page. */
abstract class HomeElement extends HTMLElement {
  #stop?: () => void;

  protected abstract build(): () => void;

  connectedCallback(): void {
    const draw = this.build();
    this.#stop = lights.subscribe(draw);
    draw();
  }

  disconnectedCallback(): void {
    this.#stop?.();
  }

  /** Builds a note in place of the controls. It has nothing to redraw. */
  protected buildNote(textContent: string): () => void {
    this.replaceChildren(Object.assign(document.createElement('p'), { className: 'empty', textContent }));
    return () => {};
  }
}

class HomeLight extends HomeElement {
  declare lightId: string;

  protected build(): () => void {
    const current = () => lights.get().find(({ id }) => id === this.lightId);
    const name = current()?.name;
    if (!name) return this.buildNote(missingLabel('light', this.lightId));
    const [toggle, title, level] = ['button', 'strong', 'span'].map((tag) => document.createElement(tag));
    const slider = Object.assign(document.createElement('input'), {
      type: 'range',
      ariaLabel: `${name} brightness`,
    });
    Object.assign(toggle!, { role: 'switch', ariaLabel: name }).dataset.icon = 'bulb';
    toggle!.onclick = () => setBrightness(this.lightId, current()!.brightness ? 0 : 100);
    slider.oninput = () => setBrightness(this.lightId, slider.valueAsNumber);
    title!.textContent = name;
    this.className = 'light';
    this.replaceChildren(toggle!, title!, level!, slider);
    return () => {
      const { brightness } = current()!;
      this.style.setProperty('--level', `${brightness}%`);
      toggle!.ariaChecked = String(brightness > 0);
      level!.textContent = levelLabel(brightness);
      slider.valueAsNumber = brightness;
    };
  }
}

class HomeScene extends HomeElement {
  declare sceneId: string;

  protected build(): () => void {
    const scene = SCENES.find(({ id }) => id === this.sceneId);
    if (!scene) return this.buildNote(missingLabel('scene', this.sceneId));
    const apply = Object.assign(document.createElement('button'), {
      className: 'button',
      ariaLabel: `Apply ${scene.name}`,
    });
    apply.onclick = () => applyScene(scene.id);
    this.className = 'scene';
    this.dataset.scene = scene.id;
    this.replaceChildren(
      Object.assign(document.createElement('strong'), { textContent: scene.name }),
      Object.assign(document.createElement('span'), { textContent: scene.description }),
      apply,
    );
    return () => {
      const isOn = isActive(scene, lights.get());
      Object.assign(apply, { ariaPressed: String(isOn), textContent: isOn ? 'Applied' : 'Apply' });
    };
  }
}

/** Defines the elements, and fills the page's own panel with them. */
export function setUpControls(): void {
  customElements.define('home-light', HomeLight);
  customElements.define('home-scene', HomeScene);

  for (const { id } of lights.get())
    document
      .getElementById('lights')!
      .append(Object.assign(document.createElement('home-light'), { lightId: id }));
  for (const { id } of SCENES)
    document
      .getElementById('scenes')!
      .append(Object.assign(document.createElement('home-scene'), { sceneId: id }));
}
