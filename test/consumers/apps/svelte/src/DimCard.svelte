<script lang="ts">
  import type { ToolCardProps } from 'heddle';
  import { getContext } from 'svelte';

  const { parameters, status }: ToolCardProps = $props();
  const unit = getContext<string>('unit');
  let clicks = $state(0);
</script>

<button class="card" onclick={() => clicks++}>{parameters.level}{unit} {status} {clicks}</button>
