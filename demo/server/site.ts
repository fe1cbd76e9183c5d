import { readFileSync } from 'node:fs';
import { Hono } from 'hono';
import { etag } from 'hono/etag';
import { html, raw } from 'hono/html';
import { getMimeType } from 'hono/utils/mime';
import { demos } from '../demos.js';
import type { Assets } from './assets.js';
import { toolchainOf, type Demo, type Page } from './demo.js';

type Html = ReturnType<typeof html>;

const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="#0f766e"/><path d="M11 8v16M21 8v16" stroke="#fff" stroke-width="3" stroke-linecap="round"/><path d="M6 18q5-7 10-2t10-2" fill="none" stroke="#fcd34d" stroke-width="2.5" stroke-linecap="round"/></svg>`;

const SCRIPTED_NOTE = 'No API key is set, so a script answers in place of a language model.';

const pathOf = (demo: Demo, page: Page): string => `/${demo.id}/${page.id}`;

interface Content {
  readonly title: string;
  readonly style: string;
  readonly header?: Html;
  readonly body: Html;
}

const layout = ({ title, style, header, body }: Content, model: string | undefined): Html =>
  html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <link rel="icon" href="/logo.svg" />
        <link rel="stylesheet" href="/assets/plain/${style}.css" />
      </head>
      <body>
        <header class="top">
          <a class="brand" href="/" aria-label="Heddle demos"
            ><img src="/logo.svg" alt="" /><span>Heddle</span></a
          >
          ${header}
          ${
            model
              ? html`<span class="model">${model}</span>`
              : html`<span class="model scripted" title="${SCRIPTED_NOTE}">Scripted model</span>`
          }
        </header>
        ${body}
      </body>
    </html>`;

const demoPage = (demo: Demo, page: Page): Content => ({
  title: `${demo.title} in ${page.label} · Heddle`,
  style: demo.id,
  header: html`<h1>${demo.title}</h1>
    <nav class="segments" aria-label="Framework">
      ${demo.pages.map((each) => html`<a href="${pathOf(demo, each)}" aria-current="${String(each === page)}">${each.label}</a>`)}
    </nav>`,
  body: html`${raw(page.body ?? '<demo-app id="app"></demo-app>')}
    <script type="module" src="/assets/${toolchainOf(page)}/${demo.id}-${page.id}.js"></script>`,
});

const demoCard = (demo: Demo): Html =>
  html`<article class="demo">
    <h2>${demo.title}</h2>
    <p>${demo.summary}</p>
    <ul>
      ${demo.features.map((feature) => html`<li>${feature}</li>`)}
    </ul>
    <footer>
      ${demo.pages.map(
        (page) =>
          html`<a class="button" href="${pathOf(demo, page)}" aria-label="${demo.title} in ${page.label}"
            >${page.label} →</a
          >`,
      )}
    </footer>
  </article>`;

const indexPage = (model: string | undefined): Content => ({
  title: 'Heddle demos',
  style: 'index',
  body: html`<main class="index">
    <h1>An agent inside your app</h1>
    <p class="lead">
      It calls your tools, shares your state and answers with your components. Every conversation survives a
      reload, and follows you from tab to tab.
    </p>
    <div class="demos">${demos.map(demoCard)}</div>
    ${
      !model &&
      html`<p class="note">
        ${SCRIPTED_NOTE} For a real one, start the server with <code>OPENAI_API_KEY</code>, with
        <code>ANTHROPIC_API_KEY</code>, or with <code>MODEL_BASE_URL</code> and <code>MODEL</code>.
      </p>`
    }
  </main>`,
});

const notFoundPage: Content = {
  title: 'Not found · Heddle',
  style: 'index',
  body: html`<main class="index">
    <h1>There is no such page</h1>
    <p class="lead"><a href="/">See all the demos</a></p>
  </main>`,
};

/** The pages and their assets. `model` is the name of the real model, if there is one. */
export function createSite(assets: Assets, model: string | undefined): Hono {
  const site = new Hono({ strict: false });
  site.use(etag());
  site.get('/', (c) => c.html(layout(indexPage(model), model)));
  site.get('/logo.svg', (c) => c.body(LOGO, 200, { 'content-type': 'image/svg+xml' }));
  for (const demo of demos) {
    for (const page of demo.pages)
      site.get(pathOf(demo, page), (c) => c.html(layout(demoPage(demo, page), model)));
  }
  const files = demos
    .flatMap((demo) => Object.entries(demo.files ?? {}))
    .map(([path, file]) => [path, readFileSync(file)] as const);
  for (const [path, content] of [...assets, ...files]) {
    const headers = { 'content-type': getMimeType(path) ?? 'text/plain', 'cache-control': 'no-cache' };
    site.get(path, (c) => c.body(content, 200, headers));
  }
  site.notFound((c) => c.html(layout(notFoundPage, model), 404));
  return site;
}
