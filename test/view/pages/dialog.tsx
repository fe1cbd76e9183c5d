import * as Dialog from '@radix-ui/react-dialog';
import { createRoot } from 'react-dom/client';
import { Chat, HeddleProvider } from 'heddle/react';

createRoot(document.querySelector('app-root')!).render(
  <HeddleProvider url="/api/heddle">
    <Dialog.Root>
      <Dialog.Trigger>Help</Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Content
          aria-describedby={undefined}
          style={{ position: 'fixed', inset: 0, background: 'white' }}
        >
          <Dialog.Title>Assistant</Dialog.Title>
          {location.search && <Dialog.Close>Close</Dialog.Close>}
          <Chat showHeader={false} style={{ height: 400 }} />
          {!location.search && <Dialog.Close>Close</Dialog.Close>}
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  </HeddleProvider>,
);
