export { mountGeneratedUi, type GeneratedUiView } from '../frames/generated-ui.js';
