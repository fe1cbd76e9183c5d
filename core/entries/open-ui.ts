// `#open-ui`: interfaces that an agent writes in HTML, without their frame.
export * from '../open-ui/definition.js';
export * from '../open-ui/page.js';
export * from '../open-ui/session.js';
export * from '../open-ui/tool.js';
export type * from '../open-ui/types.js';
