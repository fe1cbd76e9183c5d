import { lazy, useEffect, useState } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { exposeComponent, HeddleProvider, useUiChat, useUiKit } from 'heddle/react';

const Never = lazy(() => new Promise<{ default: () => null }>(() => {}));
const components = [
  exposeComponent(() => <p>From the server</p>, { name: 'Note', description: '' }),
  exposeComponent(Never, { name: 'Never', description: '', fallback: () => <p>Loading</p> }),
];
const initialMessages = [{ id: 'reply', role: 'assistant', content: '{"ui":[{"Note":{}}]}' } as const];

function Page() {
  const [reply] = useUiChat({ components, initialMessages }).messages;
  const kit = useUiKit({ components });
  const [later, setLater] = useState('');
  useEffect(() => setLater('{"ui":[{"Never":{}}]}'), []);
  return (
    <>
      {reply?.role === 'assistant' && reply.ui}
      {kit.render(later)}
    </>
  );
}

const app = (
  <HeddleProvider url="/api/heddle">
    <Page />
  </HeddleProvider>
);
const root = document.getElementById('root')!;
// React warns of layout effects when a browser stands in for the server.
const { error } = console;
console.error = () => {};
root.innerHTML = renderToString(app);
console.error = error;
const served = root.querySelector('p')!;
hydrateRoot(root, app);
Object.assign(window, { served });
