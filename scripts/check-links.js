// Checks that each link and picture in the repository's Markdown leads to a file, and to a heading if it names one.
import { execFileSync } from 'node:child_process';
import console from 'node:console';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import process from 'node:process';
import Slugger from 'github-slugger';
import { marked } from 'marked';

const textOf = ({ tokens, text }) => tokens?.map(textOf).join('') ?? text;

function read(path) {
  const slugger = new Slugger();
  const page = { anchors: [], links: [] };
  marked.walkTokens(marked.lexer(readFileSync(path, 'utf8')), (token) => {
    if (token.type === 'heading') page.anchors.push(slugger.slug(textOf(token)));
    if (token.type === 'link' || token.type === 'image') page.links.push(token.href);
  });
  return page;
}

const listed = execFileSync('git', ['ls-files', '--cached', '--others', '--exclude-standard', '*.md'], {
  encoding: 'utf8',
});
const pages = new Map(
  listed
    .split('\n')
    .filter(existsSync)
    .map((path) => [path, read(path)]),
);

let count = 0;
for (const [path, { links }] of pages) {
  for (const href of links.filter((each) => !/^[a-z]+:/.test(each))) {
    const [file, anchor] = href.split('#');
    const target = file ? join(dirname(path), file) : path;
    count++;
    if (existsSync(target) && (!anchor || pages.get(target)?.anchors.includes(anchor))) continue;
    console.error(`${path}: ${href} leads nowhere.`);
    process.exitCode = 1;
  }
}
console.log(`${count} links in ${pages.size} pages.`);
