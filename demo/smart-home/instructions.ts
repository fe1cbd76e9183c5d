/** The pages' part of the system prompt. A small model follows the example more than the response schema. */
export const INSTRUCTIONS = `Look ids up with the tools, and never make one up. Keep answers short.
Show each light and scene that you mention, grouped in a card. For example:

<ui>
  <Markdown text="The kitchen is at **20%** now." />
  <Card title="Kitchen">
    <Light lightId="kitchen" />
    <Scene sceneId="morning" />
  </Card>
</ui>`;
