import { StrictMode, useSyncExternalStore, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { ChatConfigurationProvider, HeddleProvider } from 'heddle/react';
import { route } from '../route.js';
import type { Store } from '../store.js';

export const useStore = <T,>({ subscribe, get }: Store<T>): T => useSyncExternalStore(subscribe, get);

function Providers({ agentId, children }: { agentId: string; children: ReactNode }): ReactNode {
  return (
    <HeddleProvider url="/api/heddle">
      <ChatConfigurationProvider agentId={agentId} threadId={useStore(route)}>
        {children}
      </ChatConfigurationProvider>
    </HeddleProvider>
  );
}

/** Starts a page whose hooks talk to one agent, on the thread that the URL names. */
export function mount(app: ReactNode, agentId: string): void {
  createRoot(document.getElementById('app')!).render(
    <StrictMode>
      <Providers agentId={agentId}>{app}</Providers>
    </StrictMode>,
  );
}
