<script lang="ts">
  const { text }: { text?: string } = $props();
</script>

<p role="note">{text}</p>
