import { defineElements } from 'heddle/vanilla';
import { createApp } from 'vue';
import App from './App.vue';

defineElements();
createApp(App).provide('unit', '%').mount('#root');
