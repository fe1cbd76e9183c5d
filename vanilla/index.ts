export { createClient, defineComponent, defineTool, streaming } from 'heddle';
