import type { MessageFile } from 'heddle';
import { fileIdsIn, withFiles } from '#log';
import { changes, part, set } from '../../../dom.js';
import { icon } from '../../icons.js';
import type { Wording } from '../../wording.js';
import {
  asDownload,
  caption,
  hostOf,
  leadTo,
  mayLoad,
  nameOfFile,
  webUrlOf,
} from '../../../behaviour/links.js';

type LoadFile = (id: string) => Promise<string | undefined>;

/** A stored file has a mark in place of its data if the thread has not fetched it yet. */
async function withData(url: string, load: LoadFile): Promise<string | undefined> {
  const json = JSON.stringify(url.length < 400 ? url : '');
  const [id] = fileIdsIn(json);
  if (!id) return url;
  const base64 = await load(id).catch(() => undefined);
  return base64 && (JSON.parse(withFiles(json, () => base64)) as string);
}

function drawFile(
  wording: Wording,
  file: MessageFile,
  origins: readonly string[],
  load: LoadFile,
): HTMLElement {
  const name = nameOfFile(file, wording.get('attachmentUnnamedLabel'));
  const remote = webUrlOf(file.url);
  const label = [icon('file'), caption(name, remote ? hostOf(remote) : file.mediaType)];
  const link = set(part('a', 'file', ...label), { title: name });

  function showImage(src: string): void {
    if (!/^image\//i.test(file.mediaType)) return;
    const image = set(part('img', 'image'), { alt: name, referrerpolicy: 'no-referrer', src });
    // It may be damaged, or the page's CSP may refuse it.
    image.addEventListener('error', () => link.replaceChildren(...label));
    link.replaceChildren(image);
  }

  function offer(dataUrl: string | undefined): void {
    if (!dataUrl) return;
    set(link, { href: asDownload(dataUrl), download: name });
    showImage(dataUrl);
  }

  if (remote) {
    leadTo(link, remote);
    if (mayLoad(remote, origins)) showImage(remote.href);
  } else if (/^data:/i.test(file.url)) void withData(file.url, load).then(offer);
  return link;
}

/** Returns the function that draws a reply's images and files. */
export function createFileList(
  wording: Wording,
  load: LoadFile,
): (files?: readonly MessageFile[], imageOrigins?: readonly string[]) => HTMLElement | undefined {
  const element = part('div', 'files');
  const hasChanged = changes();
  return (files, imageOrigins = []) => {
    if (!files) return undefined;
    if (hasChanged(files, imageOrigins.join(), wording.labels))
      element.replaceChildren(...files.map((file) => drawFile(wording, file, imageOrigins, load)));
    return element;
  };
}
