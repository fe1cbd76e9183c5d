<script setup lang="ts">
import { createClient } from 'heddle';
import { onUnmounted, shallowRef } from 'vue';

const list = createClient({ url: 'http://localhost:3000/api/heddle' }).threads();
const snapshot = shallowRef(list.snapshot);
list.snapshot$.subscribe((next) => (snapshot.value = next));
onUnmounted(() => list.dispose());
</script>

<template>
  <output id="threads">{{ snapshot.threads.length }}</output>
</template>
