export { createThreadListSession as createThreadList } from './thread-list.js';
