/**
 * The page of a sandbox frame. It runs the first script that its parent sends, and hands that the channel.
 * All else comes from the browser's copy of Heddle, so a page that is served or cached elsewhere never ages.
 */
export const SANDBOX_PAGE = `<!doctype html><meta charset="utf-8"><script>
onmessage = ({ source, data, ports }) => {
  if (source !== parent || parent === self) return;
  onmessage = null;
  document.head.append(Object.assign(document.createElement('script'), { text: data.script, setup: data, port: ports[0] }));
};
</script>`;
