'use client';

export { GeneratedUi, useGeneratedUi } from '../generated-ui.js';
