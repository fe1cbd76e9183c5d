import { Component, input, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { HeddleMarkdown } from 'heddle/angular';
import { expect, test } from 'vitest';

@Component({ selector: 'app-own', template: '<output>{{ href() ?? code() + " " + isStreaming() }}</output>' })
class Own {
  readonly href = input<string>();
  readonly code = input('');
  readonly isStreaming = input(false);
}

@Component({
  imports: [HeddleMarkdown],
  template:
    '<heddle-markdown [text]="text()" [done]="false" [sources]="sources" [linkView]="own" [fenceView]="fences" />',
})
class Page {
  readonly text = signal('$x$ [1] so\n\n```mermaid\nA');
  readonly sources = [{ url: 'https://a.example/' }];
  readonly own = Own;
  readonly fences = { mermaid: Own };
}

test('HeddleMarkdown draws the app’s components and maths, with no provider', async () => {
  const fixture = TestBed.createComponent(Page);
  const host: HTMLElement = fixture.nativeElement.firstElementChild;
  const outputs = () => [...host.querySelectorAll('output')].map(({ textContent }) => textContent);
  await expect.poll(outputs).toEqual(['https://a.example/', 'A true']);
  fixture.componentInstance.text.update((text) => `${text}B\n\`\`\`\n`);
  await expect.poll(outputs).toEqual(['https://a.example/', 'AB false']);
  await expect.poll(() => host.shadowRoot!.querySelector('math')).not.toBeNull();
  fixture.componentInstance.text.set('Gone');
  await expect.poll(outputs).toEqual([]);
});
