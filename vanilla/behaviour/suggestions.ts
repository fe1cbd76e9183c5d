// A part of its own, since a chat that is given no suggestions needs no completions either.
export { watchSuggestions } from 'heddle';
