export { createClient, defineComponent, defineTool, streaming } from 'heddle';
export {
  connectGeneratedUi,
  isGeneratedUi,
  mountGeneratedUi,
  type GeneratedUiView,
} from './sandbox/generated-ui.js';
