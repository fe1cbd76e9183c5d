import { StrictMode, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { Chat, HeddleProvider, type CodeProps } from 'heddle/react';
import { route } from '../../shared/route.js';
import { AGENT_ID, labels, suggestions, threadsOf, turnPage } from '../host.js';

const Weave = ({ code }: CodeProps): ReactNode => (
  <div className="weave" role="img" aria-label="The weave">
    {threadsOf(code).map((row, y) => (
      <div key={y}>
        {row.map((isOver, x) => (
          <i key={x} className={isOver ? 'over' : ''} />
        ))}
      </div>
    ))}
  </div>
);

createRoot(document.getElementById('app')!).render(
  <StrictMode>
    <HeddleProvider url="/api/heddle">
      <main>
        <button className="button turn" onClick={turnPage}>
          Change direction
        </button>
        <Chat
          agentId={AGENT_ID}
          threadId={route.get()}
          labels={labels}
          suggestions={suggestions}
          markdown={{ fenceView: { weave: Weave } }}
          showHeader={false}
          showUsage
        />
      </main>
    </HeddleProvider>
  </StrictMode>,
);
