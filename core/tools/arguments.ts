// All that it takes to read a call's arguments: while they stream, and against a schema once they are whole.
export { createJsonStream } from '../json/stream.js';
export { validate } from '../schema/validate.js';
