<script setup lang="ts">
import type { ToolCardProps } from 'heddle';
import { inject, ref } from 'vue';

defineOptions({ inheritAttrs: false });
defineProps<{ parameters: { level?: number }; status: ToolCardProps['status'] }>();
const unit = inject<string>('unit');
const clicks = ref(0);
</script>

<template>
  <button class="card" @click="clicks++">{{ parameters.level }}{{ unit }} {{ status }} {{ clicks }}</button>
</template>
