export { HeddleGeneratedUi, injectGeneratedUi } from '../generated-ui.js';
