<script setup lang="ts">
import type { ChatStatus, ToolCardProps } from 'heddle';
import type { PageComponent, PageTool } from 'heddle/vanilla';
import { ref } from 'vue';
import DimCard from './DimCard.vue';
import Note from './Note.vue';
import Threads from './Threads.vue';
import { useView } from './use-view';

const level = ref(100);
const status = ref<ChatStatus>();
const showsHeader = ref(false);
const tools: PageTool[] = [
  {
    name: 'dim',
    description: 'Set the brightness of the light',
    parameters: { type: 'object', properties: { level: { type: 'number' } }, required: ['level'] },
    handler: (args: { level: number }) => `dimmed to ${(level.value = args.level)}`,
  },
];
const toolCards = { dim: useView<ToolCardProps>(DimCard) };
const components: PageComponent[] = [
  { name: 'Note', description: 'A paragraph', props: { text: { type: 'string' } }, component: useView(Note) },
];
</script>

<template>
  <output id="level">{{ level }}</output>
  <output id="status">{{ status }}</output>
  <input id="header" v-model="showsHeader" type="checkbox" />
  <heddle-chat
    id="chat"
    url="http://localhost:3000/api/heddle"
    :show-header="showsHeader"
    :feedback="false"
    :tools="tools"
    :tool-cards="toolCards"
    :components="components"
    @heddle-status="status = $event.detail.status"
  />
  <heddle-thread-list for="chat" :limit="5" />
  <Threads v-if="status" />
</template>
