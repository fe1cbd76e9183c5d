import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vite';

const isCustomElement = (tag: string) => tag.startsWith('heddle-');

export default defineConfig({ plugins: [vue({ template: { compilerOptions: { isCustomElement } } })] });
