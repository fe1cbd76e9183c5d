import { StrictMode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { onTestFinished } from 'vitest';
import { z } from 'zod';
import { streaming } from 'heddle';
import * as heddle from 'heddle/react';
import { describeTyped, type Hook } from '../test/typed/behaviour.js';

const hooks: Record<Hook, (options: any) => any> = {
  structuredChat: heddle.useStructuredChat,
  completion: heddle.useCompletion,
  uiCompletion: heddle.useUiCompletion,
  threads: heddle.useThreads,
};

describeTyped({
  note: heddle.exposeComponent(({ text }: { text: string }) => <p>{text}</p>, {
    name: 'Note',
    description: '',
    props: { text: streaming(z.string()) },
  }),
  mount(client, hook, first) {
    const host = document.createElement('div');
    const root = createRoot(host);
    let result: any;
    const Page = ({ options }: { options: object }) => (result = hooks[hook](options)).ui;
    const setOptions = (options: object) =>
      flushSync(() =>
        root.render(
          <StrictMode>
            <heddle.HeddleProvider client={client}>
              <Page options={options} />
            </heddle.HeddleProvider>
          </StrictMode>,
        ),
      );
    setOptions(first);
    onTestFinished(() => root.unmount());
    return { now: () => result, setOptions, drawn: () => host.textContent };
  },
});
