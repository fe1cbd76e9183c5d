<script setup lang="ts">
defineProps<{ text: string }>();
</script>

<template>
  <p role="note">{{ text }}</p>
</template>
