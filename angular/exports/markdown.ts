export { HeddleMarkdown } from '../markdown.js';
