import { render } from '@testing-library/react';
import { Markdown, type CodeProps, type LinkProps } from 'heddle/react';
import { createContext, StrictMode, useContext } from 'react';
import { expect, test } from 'vitest';

const Brand = createContext('none');
const Diagram = ({ code, isStreaming }: CodeProps) => (
  <output>{`${useContext(Brand)} ${code} ${isStreaming}`}</output>
);
const sources = [{ url: 'https://a.example/' }];

test('Markdown draws the app’s components and maths, with no provider', async () => {
  const page = (text: string, done: boolean, mark: string) => (
    <StrictMode>
      <Brand.Provider value="Acme">
        <Markdown
          text={text}
          done={done}
          sources={sources}
          fenceView={{ mermaid: Diagram }}
          linkView={({ href }: LinkProps) => <output>{mark + href}</output>}
        />
      </Brand.Provider>
    </StrictMode>
  );
  const { container, rerender } = render(page('$x$ [1]\n\n```mermaid\nA', false, '>'));
  const outputs = () => [...container.querySelectorAll('output')].map(({ textContent }) => textContent);
  expect(outputs()).toEqual(['>https://a.example/', 'Acme A true']);
  const diagram = container.querySelectorAll('output')[1]!;
  rerender(page('$x$ [1]\n\n```mermaid\nAB\n```', true, '»'));
  expect([...outputs(), diagram.isConnected]).toEqual(['»https://a.example/', 'Acme AB false', true]);
  await expect.poll(() => container.firstElementChild!.shadowRoot!.querySelector('math')).not.toBeNull();
  rerender(page('Gone', true, ''));
  expect(outputs()).toEqual([]);
});
