// @vitest-environment jsdom
// Replies as models write them. In the tables, ⏎ is a line break.
import { beforeAll, describe, expect, test } from 'vitest';
import { drawn, loadLibraries, sketch } from '../../test/markdown.js';

beforeAll(loadLibraries);

const raw = String.raw;
const textOf = (input: string) => input.replaceAll('⏎', '\n');
const shows = (input: string, expected: string) => expect(sketch(drawn(textOf(input)))).toBe(expected);
const showsAsWritten = (input: string) => shows(input, input);

describe('signs', () => {
  test.each([
    'So 2*3*4 = 24.',
    'a*b*c, (a+b)*(c+d)*e, 2*π*r and 3*-2*x',
    'x**2 + y**2 = z**2',
    'base**exp + base**n',
    '2 * 3 * 4, 50%*2*x',
    '__init__.py and __main__.py',
    'obj.__dict__, __call__() and the __init__ method',
    'if __name__ == "__main__":',
    'src/__tests__/a.ts and _config_.yml',
    'snake_case_name and MAX__VALUE__X',
    raw`C:\Users\me\.ssh`,
    raw`C:\Program Files\.cache\_old_\x, C:\*.txt and D:\*.md`,
    raw`C:\Users\me\(old)\[1]\$Recycle.Bin\#1`,
    raw`\\server\share\.hidden and %APPDATA%\.config`,
    raw`^\d+\.\d+\.\d+$ or example\.com`,
    raw`¯\_(ツ)_/¯`,
    'src/**/*.ts and lib/**/*.js',
    '*.ts,*.js and **/node_modules/**',
    'SELECT COUNT(*), MAX(*) and "*" or "*"',
    'match .*foo.* or a.*b.*c',
    'f(*args, **kwargs)',
    '0 * * * * and */5 * * * *',
    '* * * * * run.sh',
    '>= 5 and more',
    '>5 items',
    'handlers[name](event) and a[0](1)',
    'grid[i][j], [^a-z] and [^abc]',
    'a + b⏎=⏎c',
    'from ~5 to ~10',
  ])('%s shows as written', showsAsWritten);

  test.each([
    ['*odd* and __strong__ and _this_', 'em(odd) and strong(strong) and em(this)'],
    ['**2*3*4** and *so a*b*c holds*', 'strong(2*3*4) and em(so a*b*c holds)'],
    ['**__init__.py** or **.env** or *and*/*or*', 'strong(__init__.py) or strong(.env) or em(and)/em(or)'],
    ['**B**old, **Price**(USD), *end.* Next', 'strong(B)old, strong(Price)(USD), em(end.) Next'],
    [raw`\*not\* \_this\_ \$5 \# \[1\]`, '*not* _this_ $5 # [1]'],
    [raw`1986\. A year`, '1986. A year'],
    ['3. three⏎2. two⏎1. one', 'ol(li(three)li[2](two)li[1](one))'],
    ['1. a⏎1. b', 'ol(li(a)li(b))'],
    ['[the file](sandbox:/mnt/a.csv)', 'the file (sandbox:/mnt/a.csv)'],
    ['```js title="a.js"⏎1⏎```', 'title="a.js"pre(1)'],
    ['a \ufdd00\ufdd1 `\ufdd00\ufdd1` $x$', 'a \ufdd00\ufdd1 code(\ufdd00\ufdd1) math(x)'],
  ])('%s', shows);
});

describe('maths', () => {
  test.each([
    [raw`$\hat{y}_i = \bar{x}_{j}$`, raw`math(\hat{y}_i = \bar{x}_{j})`],
    ['$$⏎a^2 + b^2⏎=⏎c^2⏎$$', 'Math(a^2 + b^2\n=\nc^2)'],
    [raw`\(E = mc^2\)`, 'math(E = mc^2)'],
    ['$a_1 * b_2$ and $c * d$', 'math(a_1 * b_2) and math(c * d)'],
    [raw`\[⏎\frac{a}{b}⏎\]`, raw`Math(\frac{a}{b})`],
    ['So:⏎$$⏎a⏎⏎- b⏎+ c⏎$$⏎Done', 'So:Math(a\n\n- b\n+ c)¶Done'],
    ['It is $$a⏎=⏎b$$ here', 'It is Math(a\n=\nb) here'],
    [raw`Then \[ x^2 \] and $$y$$.`, 'Then Math(x^2) and Math(y).'],
    ['1. Sum:⏎   $$⏎   a⏎   - b⏎   $$⏎2. Next', 'ol(li(Sum:Math(a\n- b))li[2](Next))'],
    ['> $$⏎> a > b⏎> $$', 'blockquote(Math(a > b))'],
    ['## The $n$th of **$x_1$**', 'h2(The math(n)th of strong(math(x_1)))'],
    ['| $|x|$ | b |⏎|-|-|⏎| $P(a|b)$ | 2 |', 'tr(th(math(|x|))th(b))tr(td(math(P(a|b)))td(2))'],
    ['设$x=1$，则$ y^2 $为$2$', '设math(x=1)，则math(y^2)为math(2)'],
    [raw`It costs $5, so $p = \$5$.`, raw`It costs $5, so math(p = \$5).`],
    [raw`H$_2$O, $f(x)$ and $2x + 1$`, 'Hmath(_2)O, math(f(x)) and math(2x + 1)'],
    [raw`Let:\(a\), so\(b\)`, 'Let:math(a), somath(b)'],
    [
      raw`\begin{align}⏎a &= b \\⏎c &= d⏎\end{align}`,
      'Math(\\begin{align}\na &= b \\\\\nc &= d\n\\end{align})',
    ],
    ['```math⏎a_1⏎```', 'Math(a_1)'],
    ['`$x$` and⏎⏎    $y$ 2*3', 'code($x$) andpre($y$ 2*3)'],
  ])('%s is typeset', shows);

  test.each([
    '$5 and $10',
    '$5-$10, $5/$6 or US$7 and CA$8',
    '$HOME and $PATH',
    '$HOME/$USER:$PATH and ${a}-${b}',
    '5$ and 10$',
    '价格$5，折扣$3',
    'Cheap ($$) or dear ($$$), and $$ is the id of the shell, as $$ is here',
    '$a->$b and $x = $y',
    raw`$\nosuch{a}_1 * b_2 * c$`,
    raw`$\href{javascript:alert(1)}{x}$ and $\includegraphics{https://a.example/x}$`,
    raw`$\def\a{\a\a}\a$`,
    '$$⏎never closed',
  ])('%s shows as written', showsAsWritten);

  test('keeps what follows a per cent sign, and holds no link', () => {
    const element = drawn(raw`$50% + x$ $\ref{a}$ $$a \label{top}$$`);
    expect(element.querySelector('math')!.textContent).toBe('50%+x');
    expect(element.querySelectorAll('a, [href], [id]')).toHaveLength(0);
  });
});

test.each([
  'python',
  'ts',
  'bash',
  'SQL',
  'json',
  'yaml',
  'html',
  'css',
  'go',
  'rust',
  'java',
  'c++',
  'c#',
  'ruby',
  'php',
  'diff',
  'scala',
])('colours %s, and changes no character', (language) => {
  const code = '<a b="c">\n+ select return "it" # 1\n\n\t/* x */ a { b: 2 }';
  const element = drawn(`\`\`\`${language}\n${code}\n\`\`\``).querySelector('pre')!;
  expect(element.textContent).toBe(code);
  expect(element.querySelector('[style*=color]')).not.toBeNull();
});

test.each([
  ['| `string | null` | may be absent |', 'td(code(string | null))td(may be absent)'],
  ['| `a \\| b` | c \\| d |', 'td(code(a | b))td(c | d)'],
  ['| one | two | third thing |', 'td(one)td(two | third thing)'],
  ['| one || three', 'td(one)td(three)'],
  ['| $5 | 10$ |', 'td($5)td(10$)'],
  ['|https://a.example/b|c|', 'td(a[https://a.example/b](https://a.example/b))td(c)'],
])('a table loses nothing of %s', (row, cells) =>
  shows(`| \`a|b\` | c |⏎|-|-|⏎${row}`, `tr(th(code(a|b))th(c))tr(${cells})`),
);

describe('sources and footnotes', () => {
  const [one, two] = ['https://a.example/', 'https://b.example/'];
  const url = (address: string) => `a[${address}](${address})`;

  test.each([
    ['Sources:⏎⏎[1]: Wikipedia⏎[2]: Britannica', 'Sources:¶[1]: Wikipedia⏎[2]: Britannica'],
    ['See [note].⏎⏎[note]: important', 'See [note].¶[note]: important'],
    [`So it is [1][2].⏎⏎[1]: ${one}⏎[2]: ${two}`, `So it is [a[${one}](1)][a[${two}](2)].`],
    [`[Lee][Kim]⏎⏎[lee]: ${one}⏎[kim]: ${two}`, `a[${one}](Lee)a[${two}](Kim)`],
    [`Read [the guide][g].⏎⏎[g]: ${one}`, `Read a[${one}](the guide).`],
    [`Read [the guide][1].⏎⏎[1]: ${one} "Guide"`, `Read a[${one}](the guide).`],
    [`Unused.⏎⏎[1]: ${one} "Guide"`, `Unused.¶[1]: ${url(one)} "Guide"`],
    [`So [1].⏎⏎Sources:⏎⏎[1]: ${one}`, `So [a[${one}](1)].¶Sources:¶[1]: ${url(one)}`],
    [`So [1](${one})[2](${two})`, `So [a[${one}](1)][a[${two}](2)]`],
    ['Water boils.[^1]⏎⏎[^1]: At *sea* level.', 'Water boils.sup(1)¶sup(1) At em(sea) level.'],
    ['A[^a][^b]⏎[^a]: One⏎[^b]: Two', 'Asup(a)sup(b)⏎sup(a) One⏎sup(b) Two'],
  ])('%s', shows);

  test('numbers lead to the sources of the reply', () => {
    const sources = [{ url: one }, { url: 'javascript:alert(1)' }, { title: 'A file' }];
    expect(sketch(drawn('So[1][2], [1, 3] and [4], not `[1]`', true, { sources }))).toBe(
      `So[a[${one}](1)][2], [a[${one}](1), 3] and [4], not code([1])`,
    );
  });
});

test.each([
  ['**重要：**次の手順', 'strong(重要：)次の手順'],
  ['这是**“重点”**内容，*很*好', '这是strong(“重点”)内容，em(很)好'],
  ['**스크립트(script)**는', 'strong(스크립트(script))는'],
  ['使用**`code`**和**$x$**来', '使用strong(code(code))和strong(math(x))来'],
  ['**注意：**API is', 'strong(注意：)API is'],
  ['**หมายเหตุ:**ข้อความ', 'strong(หมายเหตุ:)ข้อความ'],
  ['**Note:**text', 'strong(Note:)text'],
])('emphasis needs no space beside it: %s', shows);

test.each([
  ['访问', 'https://example.com', '获取更多'],
  ['See “', 'https://example.com/a', '” now.'],
  ['«', 'https://example.com/a', '»'],
  ['', 'https://example.com/a', '، ثم'],
  ['', 'https://example.com/a', '। फिर'],
  ['', 'https://example.com/a', '—or not'],
  ['', 'https://example.com:8080', '에서'],
  ['（', 'https://example.com/?a=1&b=_c_*d*e', '）。'],
  ['(', 'https://example.com/Foo_(bar)', '), so'],
  ["'", 'https://example.com/$a$b', "'."],
  ['', 'https://example.com/wiki/東京', '。次'],
  ['', 'https://example.com/wiki/ジョン・レノン', ''],
  ['', 'https://münchen.example/a', '…'],
  ['', 'http://[::1]:3000/a', '!'],
])('a bare URL ends where it should: %s%s%s', (start, url, end) => {
  const [link, ...others] = drawn(start + url + end).querySelectorAll('a');
  expect([link!.textContent, link!.href, others]).toEqual([url, new URL(url).href, []]);
  expect(link!.parentElement!.textContent).toBe(start + url + end);
});

test.each([
  ['React היא ספרייה לבניית ממשקי משתמש.', 'rtl'],
  ['- TypeScript لغة برمجة قوية', 'rtl'],
  ['הרץ `npm run build --force now` https://a.example/b/c/d', 'rtl'],
  ['שלום is how they say hello.', 'ltr'],
])('the main script of %s lays it out %s', (text, direction) => {
  expect(drawn(text).firstElementChild!.getAttribute('dir')).toBe(direction);
});

test('inline code reads left to right', () => {
  expect(drawn('הרץ את `--force` עכשיו').querySelector('code')!.dir).toBe('ltr');
});

test.each([
  ['```markdown⏎# A⏎```bash⏎ls⏎```⏎## Usage⏎```⏎⏎Done', 'pre(# A⏎```bash⏎ls⏎```⏎## Usage)¶Done'],
  ['```md⏎Run:⏎⏎```⏎ls⏎```⏎⏎End⏎```⏎Done', 'pre(Run:⏎⏎```⏎ls⏎```⏎⏎End)¶Done'],
  ['```py⏎"""⏎```py⏎f()⏎```⏎"""⏎```', 'pre("""⏎```py⏎f()⏎```⏎""")'],
  ['```markdown⏎# A⏎```⏎⏎```bash⏎ls⏎```⏎Done', 'pre(# A)pre(ls)¶Done'],
  ['```markdown⏎# A⏎```⏎```bash⏎ls⏎```', 'pre(# A)pre(ls)'],
  ['```markdown⏎# A⏎```⏎Then:⏎```⏎ls⏎```', 'pre(# A)¶Then:pre(ls)'],
  ['````md⏎```⏎a⏎```⏎````', 'pre(```⏎a⏎```)'],
  ['```js⏎a⏎```py⏎b⏎```⏎Done', 'pre(a⏎```py⏎b)¶Done'],
  ['1. Run:⏎   ```sh⏎ls⏎   ```⏎2. Go', 'ol(li(Run:pre(ls))li[2](Go))'],
  ['1. Fruit⏎  - Apple⏎2. Nuts', 'ol(li(Fruitul(li(Apple)))li[2](Nuts))'],
  ['1. a⏎ - b⏎ 2. c', 'ol(li(aul(li(b)))li[2](c))'],
  ['10. a⏎  1. b⏎    - c⏎⏎  more⏎11. d', 'ol(li(aol(li(bul(li(c))))¶more)li[11](d))'],
  ['> 1. a⏎>   - b⏎> 2. c', 'blockquote(ol(li(aul(li(b)))li[2](c)))'],
  ['- [x] a⏎⏎- [ ] b', 'ul(li(input() a)li(input() b))'],
])('fences and lists nest as they were meant: %s', shows);

describe('while a reply streams', () => {
  test.each([
    ['**keep a backup', 'strong(keep a backup)'],
    ['**keep a backup*', 'strong(keep a backup)'],
    ['So ***very ~~old _an', 'So em(strong(very del(old em(an))))'],
    ['So **', 'So '],
    ['**one⏎two ', 'strong(one⏎two )'],
    ['- **重要', 'ul(li(strong(重要)))'],
    ['Run `npm **i', 'Run code(npm **i)'],
    ['Run `', 'Run '],
    ['| Name | **Ag', 'tr(th(Name)th(strong(Ag)))'],
    ['Sizes:⏎| a | b |⏎|:--', 'Sizes:tr(th(a)th(b))'],
    ['> | a | b |⏎', 'blockquote(tr(th(a)th(b)))'],
    ['Steps:⏎-', 'Steps:'],
    ['Steps:⏎⏎##', 'Steps:'],
    ['1. a⏎2', 'ol(li(a))'],
    ['- [ ', ''],
    ['See [the do', 'See the do'],
    ['See [the **docs**](https://exa', 'See the strong(docs)'],
    ['See ![a cat](https://exa', 'See a cat'],
    ['See [the guide][g] now', 'See the guide now'],
    ['So [1](https://exa', 'So [1]'],
    ['See https://exa', 'See https://exa'],
    ['See https://example.', 'See https://example.'],
    ['See <https://exa', 'See https://exa'],
    ['Ask me@example.co', 'Ask me@example.co'],
    ['Boils.[^1] And[^', 'Boils.sup(1) And'],
    ['a<br', 'a'],
    ['a &am', 'a '],
    ['```py', ''],
    ['```py⏎a⏎``', 'pre(a)'],
    ['So $x^2', 'So math(x^2)'],
    [raw`So \(a + b` + '\\', 'So math(a + b)'],
    ['$$⏎a + b⏎$', 'Math(a + b)'],
    [raw`$$\left( \frac{a`, raw`Math(\left( \frac{a}{}\right.)`],
    ['So $', 'So '],
    ['It is $5 and $HOME and 2*3 or a[i', 'It is $5 and $HOME and 2*3 or a[i'],
  ])('%s shows no unfinished mark', (input, expected) => {
    expect(sketch(drawn(textOf(input), false))).toBe(expected);
  });

  test.each(['**keep a backup', 'Run `npm', 'See [the do', '| a | b |', 'So $x^2', 'a &am'])(
    '%s shows as written at the end',
    showsAsWritten,
  );
});
