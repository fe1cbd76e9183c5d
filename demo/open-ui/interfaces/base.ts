export const BASE_CSS = `:root { color-scheme: light dark; --accent: light-dark(#0f766e, #5fd4c2); --soft: light-dark(#f1f0eb, #272d2b); }
body { padding: 20px; }
h1 { margin: 0 0 12px; font-size: 16px; }`;
