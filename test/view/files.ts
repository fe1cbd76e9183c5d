import type { RunAgentInput } from 'heddle';
import type { Page } from 'playwright-core';
import { box } from './harness.js';

interface Made {
  readonly name: string;
  readonly type?: string;
  /** Text, or bytes. */
  readonly content: string | number[];
  readonly times?: number;
}

export const picker = (page: Page) => page.locator('input[type=file]');

export const chips = (page: Page) => page.locator('.composer .attachment');

/** Has the page make files, and chooses them in the picker. */
export const addFiles = (page: Page, ...files: Made[]) =>
  picker(page).evaluate((input: HTMLInputElement, files) => {
    const transfer = new DataTransfer();
    for (const { name, type, content, times = 1 } of files) {
      const bytes = typeof content === 'string' ? content.repeat(times) : Uint8Array.from(content);
      transfer.items.add(new File([bytes], name, { type }));
    }
    input.files = transfer.files;
    input.dispatchEvent(new Event('change'));
  }, files);

export const paste = (page: Page, line: string, times: number) =>
  box(page).evaluate(
    (input, { line, times }) => {
      const value = new DataTransfer();
      value.setData('text/plain', line.repeat(times));
      // Firefox leaves out the data that a script gives to a ClipboardEvent.
      input.dispatchEvent(
        Object.defineProperty(new Event('paste', { cancelable: true }), 'clipboardData', { value }),
      );
    },
    { line, times },
  );

/** The files of the last message that an agent got. */
export const filesSent = ({ requests }: { readonly requests: readonly RunAgentInput[] }) =>
  (requests.at(-1)!.messages.at(-1)!.content as any[])
    .filter(({ source }) => source)
    .map(({ metadata, source }) => ({
      name: metadata.filename as string,
      type: source.mimeType as string,
      base64: source.value as string,
      bytes: Buffer.from(source.value, 'base64'),
    }));
