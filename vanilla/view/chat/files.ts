import type { ContentPart } from 'heddle';
import { filenameOf } from '#binding';
import { fileIdsIn } from '#log';
import { h, part, set } from '../../dom.js';
import { icon } from '../icons.js';
import type { Wording } from '../wording.js';

function whenShown(element: Element, then: () => void): void {
  if (!globalThis.IntersectionObserver) return then();
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    observer.disconnect();
    then();
  });
  observer.observe(element);
}

/**
 * A photo as a thumbnail, and any other file by its name. A photo behind a URL is not fetched.
 *
 * @param load Gives a stored photo whose mark is in the message. That is asked for once it is on screen.
 */
export function fileChip(
  wording: Wording,
  content: ContentPart,
  detail?: HTMLElement,
  load?: (id: string) => Promise<string | undefined>,
): HTMLElement {
  const name = filenameOf(content) ?? wording.get('attachmentUnnamedLabel');
  const caption = h('span', 'caption', set(h('span', '', name), { dir: 'auto' }), detail ?? '');
  const chip = set(part('div', 'attachment'), { title: name });
  if (content.type === 'image' && content.source.type === 'data') {
    const { mimeType, value } = content.source;
    const image = set(h('img'), { alt: name });
    const giveUp = (): void => image.replaceWith(icon('file'), caption);
    const draw = (base64?: string): unknown =>
      base64 ? (image.src = `data:${mimeType};base64,${base64}`) : giveUp();
    const [id] = value.length < 100 ? fileIdsIn(JSON.stringify({ value })) : [];
    // The page's CSP may refuse data URLs.
    image.addEventListener('error', giveUp);
    if (id && load) whenShown(chip, () => void load(id).then(draw, giveUp));
    else draw(value);
    chip.append(image);
  } else chip.append(icon('file'), caption);
  return chip;
}
