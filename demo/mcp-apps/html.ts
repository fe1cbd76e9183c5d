import { route } from '../shared/route.js';
import { assistant, suggestions } from './assistant.js';

const labels = { welcomeMessageText: assistant.introduction };
Object.assign(document.querySelector('heddle-chat')!, { labels, suggestions, threadId: route.get() });
