import { useState, type ReactNode } from 'react';
import type { ExposedComponent } from 'heddle/react';
import { PANES, type Assistant, type Pane } from '../chat.js';
import { Conversation } from './conversation.js';
import { Sidebar } from './sidebar.js';

interface Props {
  readonly assistant: Assistant;
  readonly components?: readonly ExposedComponent[];
  /** The app's own panel. */
  readonly children: ReactNode;
}

/** Threads, the chat and the app, side by side. */
export function Workspace({ assistant, components = [], children }: Props): ReactNode {
  const [pane, setPane] = useState<Pane>('Chat');
  return (
    <div className="workspace" data-pane={pane}>
      <nav className="panes segments" aria-label="Panes">
        {PANES.map((each) => (
          <button key={each} aria-current={each === pane} onClick={() => setPane(each)}>
            {each === 'Panel' ? assistant.panel : each}
          </button>
        ))}
      </nav>
      <Sidebar onOpen={() => setPane('Chat')} />
      <Conversation assistant={assistant} components={components} />
      <aside className="panel" aria-label={assistant.panel}>
        {children}
      </aside>
    </div>
  );
}
