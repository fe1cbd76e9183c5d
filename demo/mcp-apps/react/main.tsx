import type { ReactNode } from 'react';
import { useConfigureSuggestions } from 'heddle/react';
import { mount } from '../../shared/react/mount.js';
import { Workspace } from '../../shared/react/workspace.js';
import { assistant, SERVERS, suggestions } from '../assistant.js';

function McpApps(): ReactNode {
  useConfigureSuggestions(suggestions);
  return (
    <Workspace assistant={assistant}>
      {SERVERS.map(({ name, about }) => (
        <section key={name}>
          <h2>{name}</h2>
          <p className="card">{about}</p>
        </section>
      ))}
    </Workspace>
  );
}

mount(<McpApps />, assistant.agentId);
