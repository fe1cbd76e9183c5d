import { defineElements } from 'heddle/vanilla';
import { route } from '../shared/route.js';
import { labels, openGenerativeUI, suggestions } from './host.js';

const chat = document.querySelector('heddle-chat')!;
Object.assign(chat, { openGenerativeUI, labels, suggestions, threadId: route.get() });
defineElements();
