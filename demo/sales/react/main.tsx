import type { ReactNode } from 'react';
import {
  Chat,
  exposeComponent,
  Markdown,
  ThreadList,
  useJsonParser,
  useUiKit,
  type AssistantMessageProps,
} from 'heddle/react';
import { mount } from '../../shared/react/mount.js';
import { openThread } from '../../shared/route.js';
import { AGENT_ID, catalog, getSales, labels, outline, progressOf, props, suggestions } from '../analyst.js';
import { BarChart, Deal, Metric, PieChart, Row } from './widgets.js';

const tiles = [
  exposeComponent(Metric, { ...catalog.metric, props: props.metric }),
  exposeComponent(PieChart, { ...catalog.pie, props: props.chart }),
  exposeComponent(BarChart, { ...catalog.bars, props: props.chart }),
  exposeComponent(Deal, { ...catalog.deal, props: props.deal }),
];
const components = [
  exposeComponent(Markdown, { ...catalog.markdown, props: props.markdown }),
  exposeComponent(Row, { ...catalog.row, children: tiles }),
];

function Dashboard({ text, isStreaming }: AssistantMessageProps): ReactNode {
  const { value } = useJsonParser(text, { schema: outline });
  const kit = useUiKit({ components });
  return (
    <div className="dashboard">
      {kit.render(text, { done: !isStreaming })}
      {isStreaming && <small className="progress">{progressOf(value?.ui)}</small>}
    </div>
  );
}

mount(
  <main className="sales">
    <ThreadList className="threads" onSelect={openThread} />
    <Chat
      components={components}
      tools={[getSales]}
      suggestions={suggestions}
      labels={labels}
      showHeader={false}
      messageView={{ assistantMessage: Dashboard }}
    />
  </main>,
  AGENT_ID,
);
