// `#binding`: chats, lists and component trees as the bindings and views hold them, with no framework in it.
export * from '../binding/cards.js';
export * from '../binding/chat-link.js';
export * from '../binding/configuration.js';
export * from '../binding/json-feed.js';
export * from '../binding/labels.js';
export * from '../binding/provider.js';
export * from '../binding/registration.js';
export * from '../binding/sessions.js';
export * from '../binding/trees.js';
export * from '../chat/chat.js';
export * from '../chat/scope.js';
export * from '../client.js';
export * from '../store.js';
export * from '../threads/thread-list.js';
export * from '../ui/catalog.js';
export * from '../ui/component.js';
export * from '../ui/tree.js';
