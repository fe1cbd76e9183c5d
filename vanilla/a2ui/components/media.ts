// Pictures, video and sound. Only data, and what comes from the app's `imageOrigins`, is loaded. The rest are links.
import { hostOf, leadTo, mayLoad, webUrlOf } from '../../behaviour/links.js';
import { changes, h, set, show, write } from '../../dom.js';
import { piece } from '../elements.js';
import type { Basic, Context } from '../types.js';
import { drawIcon } from './icon.js';

type Kind = 'image' | 'video' | 'audio';

const GLYPHS = { image: 'photo', video: 'play', audio: 'volumeUp' };

function loadable({ stage }: Context, href: string, kind: Kind): string | undefined {
  if (href.toLowerCase().startsWith(`data:${kind}/`)) return href;
  const url = href ? webUrlOf(href, document.baseURI) : undefined;
  return url && mayLoad(url, stage.markdown.imageOrigins ?? []) ? url.href : undefined;
}

/** What shows in place of something that is not loaded. */
function standIn({ isInButton }: Context, href: string, kind: Kind, name: string): HTMLElement {
  const url = href ? webUrlOf(href, document.baseURI) : undefined;
  const words = name || (url ? hostOf(url) : '');
  const content = [drawIcon(GLYPHS[kind]), h('bdi', '', words)];
  const element = url && !isInButton ? leadTo(h('a', '', ...content), url) : h('span', '', ...content);
  return set(element, { class: 'stand-in', title: words || undefined });
}

export const Image: Basic<'Image'> = (context) => {
  const element = piece('div', 'image');
  const hasChanged = changes();
  return {
    element,
    namesItself: true,
    update({ props: { url, description, fit, variant }, accessibility }) {
      const [src, alt] = [loadable(context, url, 'image'), accessibility?.label || description];
      set(element, { 'data-variant': variant, 'data-fit': fit });
      if (!hasChanged(url, src, alt)) return;
      const fallBack = (): void => element.replaceChildren(standIn(context, url, 'image', alt));
      if (!src) return fallBack();
      const image = set(h('img'), { referrerpolicy: 'no-referrer', loading: 'lazy', alt, src });
      image.addEventListener('error', () => image.parentNode && fallBack());
      element.replaceChildren(image);
    },
  };
};

function createPlayer(context: Context, kind: 'video' | 'audio') {
  const [caption, stand] = [set(h('p', 'note'), { dir: 'auto' }), h('div')];
  const element = set(piece('div', 'media', caption, stand), { 'data-kind': kind });
  const hasChanged = changes();
  function update(url: string, name: string, description = '', posterUrl = ''): void {
    const src = loadable(context, url, kind);
    write(show(caption, description), description);
    if (hasChanged(url, src, src ? '' : name))
      stand.replaceChildren(
        src ? set(h(kind), { controls: '', preload: 'metadata', src }) : standIn(context, url, kind, name),
      );
    const poster = loadable(context, posterUrl, 'image');
    if (src) set(stand.firstElementChild!, { poster, 'aria-label': name || description || undefined });
  }
  return { element, update };
}

export const Video: Basic<'Video'> = (context) => {
  const { element, update } = createPlayer(context, 'video');
  return {
    element,
    namesItself: true,
    update: ({ props, accessibility }) => update(props.url, accessibility?.label ?? '', '', props.posterUrl),
  };
};

export const AudioPlayer: Basic<'AudioPlayer'> = (context) => {
  const { element, update } = createPlayer(context, 'audio');
  return {
    element,
    namesItself: true,
    update: ({ props, accessibility }) => update(props.url, accessibility?.label ?? '', props.description),
  };
};
