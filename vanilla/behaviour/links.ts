import type { MessageFile } from 'heddle';
import { h, set } from '../dom.js';

/** A URL that leads to a web page, and nothing else. */
export function webUrlOf(href = '', base?: string): URL | undefined {
  try {
    const url = new URL(href, base);
    return /^https?:$/.test(url.protocol) ? url : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a link may lead there: to a page, a letter or a call, and never to a program. */
export const mayFollow = ({ protocol }: URL): boolean => /^(https?|mailto|tel):$/.test(protocol);

/** Opens a new tab, which learns nothing of this page. It says whether the address was one that may be followed. */
export function openInTab(href: string, base?: string): boolean {
  const url = URL.canParse(href, base) && new URL(href, base);
  if (!url || !mayFollow(url)) return false;
  window.open(url.href, '_blank', 'noopener,noreferrer');
  return true;
}

/** Makes a link open in a new tab, which learns nothing of this page. */
export const leadTo = (link: HTMLAnchorElement, { href }: URL): HTMLAnchorElement =>
  set(link, { href, target: '_blank', rel: 'noopener noreferrer' });

/** A name with a quieter detail. The name is the model's, so its direction must not reach its neighbours. */
export const caption = (name: string, detail = ''): HTMLElement =>
  h('span', 'caption', h('bdi', 'name', name), ' ', detail && h('bdi', 'detail', detail));

export const hostOf = ({ host }: URL): string => host.replace(/^www\./, '');

/** The media types whose usual extension is not their subtype. */
const EXTENSIONS = new Map([
  ['text/plain', 'txt'],
  ['text/markdown', 'md'],
  ['text/javascript', 'js'],
  ['audio/mpeg', 'mp3'],
]);

export function nameOfFile({ filename, mediaType }: MessageFile, unnamed: string): string {
  const extension =
    EXTENSIONS.get(mediaType.split(';')[0]!) ?? /\/(?:x-)?(\w{1,5})(?:[+;]|$)/.exec(mediaType)?.[1];
  // Marks of direction could make a program's name look like a document's.
  const given = filename?.replace(/\p{Bidi_Control}/gu, '').trim();
  return given || unnamed + (extension ? `.${extension}` : '');
}

/** With a type that no browser opens, a model's HTML or SVG can only be saved, however the link is followed. */
export const asDownload = (dataUrl: string): string =>
  dataUrl.replace(/^data:[^,]*?(;base64)?,/i, 'data:application/octet-stream$1,');

/** Loading a URL of the model's choice could carry the conversation to a stranger. */
export const mayLoad = (url: URL, origins: readonly string[]): boolean =>
  !!webUrlOf(url.href) && origins.some((each) => webUrlOf(each, document.baseURI)?.origin === url.origin);
