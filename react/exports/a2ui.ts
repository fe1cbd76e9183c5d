'use client';

export { useA2uiComponent, type A2uiComponentProps } from '../a2ui.js';
