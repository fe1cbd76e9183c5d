<script lang="ts">
  import { createClient } from 'heddle';
  import { onDestroy } from 'svelte';

  const list = createClient({ url: 'http://localhost:3000/api/heddle' }).threads();
  const snapshot = list.snapshot$;
  onDestroy(() => list.dispose());
</script>

<output id="threads">{$snapshot.threads.length}</output>
