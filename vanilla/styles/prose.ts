export const PROSE_STYLES = `
.markdown { min-width: 0; overflow-wrap: anywhere; }
.markdown :where(p, ul, ol, blockquote, .table, .code) { margin: 0.75em 0 0; }
.markdown :where(h1, h2, h3, h4, h5, h6) { margin: 1.25em 0 0; font-size: 1em; font-weight: 650; line-height: 1.3; }
.markdown h1 { font-size: 1.4em; }
.markdown h2 { font-size: 1.22em; }
.markdown h3 { font-size: 1.08em; }
.markdown :where(li > ul, li > ol) { margin-top: 0.25em; }
.markdown > div > :first-child, .markdown :is(li, blockquote) > p:first-child { margin-top: 0; }
.markdown :is(ul, ol) { padding-inline-start: 1.5em; }
.markdown li { margin-top: 0.25em; }
.markdown .task { list-style: none; }
.markdown li::marker { color: var(--h-muted); }
.markdown input { margin-inline-end: 0.45em; vertical-align: -0.1em; }
.markdown strong { font-weight: 650; }
.markdown a { color: var(--h-accent); text-underline-offset: 0.18em; }
.markdown img { max-width: 100%; border-radius: var(--h-radius); }
.markdown hr { margin: 1.25em 0; border: 0; border-top: 1px solid var(--h-border); }
.markdown blockquote { padding-inline-start: 1em; border-inline-start: 3px solid var(--h-border); color: var(--h-muted); }
code { font: 0.87em/1.6 var(--h-mono); }
.markdown :not(pre) > code { padding: 0.15em 0.4em; border-radius: 0.4em; background: var(--h-subtle); }
.code, .table { border: 1px solid var(--h-border); border-radius: var(--h-radius); }
.code { overflow: hidden; background: color-mix(in srgb, var(--h-subtle) 45%, var(--h-background)); direction: ltr; }
.code-header { display: flex; align-items: center; justify-content: space-between; padding: 0.25em 0.4em 0.25em 1.15em; background: var(--h-subtle); color: var(--h-muted); font-size: 0.85em; user-select: none; }
.code pre { margin: 0; padding: 0.8em 1em; overflow-x: auto; font: inherit; line-height: 1.4; tab-size: 2; outline-offset: -2px; }
.table { overflow-x: auto; }
.table table { width: 100%; border-collapse: collapse; font-size: 0.93em; overflow-wrap: normal; font-variant-numeric: tabular-nums; }
.table :is(th, td) { padding: 0.45em 0.9em; }
.table th { background: var(--h-subtle); font-weight: 600; }
.table th:not([align]) { text-align: start; }
.table td { border-top: 1px solid var(--h-border); }
`;
