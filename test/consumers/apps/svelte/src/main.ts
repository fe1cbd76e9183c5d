import { defineElements } from 'heddle/vanilla';
import { mount } from 'svelte';
import App from './App.svelte';

defineElements();
mount(App, { target: document.getElementById('root')!, context: new Map([['unit', '%']]) });
