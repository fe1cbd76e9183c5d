import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [react()],
  server: { proxy: { '/api/heddle': { target: process.env.RUNTIME, ws: true } } },
  // React, zod and the ready-made chat go in one chunk here.
  build: { chunkSizeWarningLimit: 1000 },
});
