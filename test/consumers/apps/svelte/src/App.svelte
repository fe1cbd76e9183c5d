<script lang="ts">
  import type { ChatStatus } from 'heddle';
  import type { PageComponent, PageTool } from 'heddle/vanilla';
  import DimCard from './DimCard.svelte';
  import Note from './Note.svelte';
  import Threads from './Threads.svelte';
  import { view } from './view.svelte';

  let level = $state(100);
  let status = $state<ChatStatus>();
  let showsHeader = $state(false);
  const tools: PageTool[] = [
    {
      name: 'dim',
      description: 'Set the brightness of the light',
      parameters: { type: 'object', properties: { level: { type: 'number' } }, required: ['level'] },
      handler: (args: { level: number }) => `dimmed to ${(level = args.level)}`,
    },
  ];
  const toolCards = { dim: view(DimCard) };
  const components: PageComponent[] = [
    { name: 'Note', description: 'A paragraph', props: { text: { type: 'string' } }, component: view(Note) },
  ];
</script>

<output id="level">{level}</output>
<output id="status">{status}</output>
<input id="header" type="checkbox" bind:checked={showsHeader} />
<heddle-chat
  id="chat"
  url="http://localhost:3000/api/heddle"
  show-header={showsHeader}
  feedback={false}
  {tools}
  {toolCards}
  {components}
  onheddle-status={(event) => (status = event.detail.status)}
></heddle-chat>
<heddle-thread-list for="chat" limit={5}></heddle-thread-list>
{#if status}<Threads />{/if}
