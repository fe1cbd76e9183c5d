import { HttpClient, HttpErrorResponse, HttpEventType, type HttpResponseBase } from '@angular/common/http';
import { inject } from '@angular/core';

function toResponse(body: BodyInit | null, { status, headers }: HttpResponseBase): Response {
  const entries = headers.keys().map((name): [string, string] => [name, headers.get(name)!]);
  return new Response(status === 204 ? null : body, { status, headers: entries });
}

/** A `fetch` that goes through `HttpClient` and its interceptors, and still streams. */
export function injectHttpFetch(): (url: string, init: RequestInit) => Promise<Response> {
  const http = inject(HttpClient);
  return (url, { method = 'GET', body, headers, credentials, signal }) =>
    new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      let stream: ReadableStreamDefaultController<string>;
      const bytes = new ReadableStream<string>({
        start: (controller) => void (stream = controller),
        cancel: () => request.unsubscribe(),
      }).pipeThrough(new TextEncoderStream());
      let isOk = false;
      let sent = 0;

      function pass(textSoFar = ''): void {
        if (isOk && textSoFar.length > sent) stream.enqueue(textSoFar.slice(sent));
        if (isOk) sent = textSoFar.length;
      }

      function fail(error: unknown): void {
        if (!isOk && error instanceof HttpErrorResponse && error.status)
          resolve(toResponse(error.error, error));
        else reject(error);
        stream.error(error);
      }

      const request = http
        .request(method, url, {
          body,
          headers: Object.fromEntries(new Headers(headers)),
          withCredentials: credentials === 'include',
          observe: 'events',
          responseType: 'text',
          reportProgress: true,
        })
        .subscribe({
          next(event) {
            // A refusal is not passed on yet, since an interceptor may renew the token and try again.
            if ('ok' in event && event.ok && !isOk) {
              isOk = true;
              resolve(toResponse(bytes, event));
            }
            if (event.type === HttpEventType.DownloadProgress) pass(event.partialText);
            if (event.type === HttpEventType.Response) pass(event.body ?? '');
          },
          error: fail,
          complete: () => (isOk ? stream.close() : fail(new Error('An interceptor dropped the request.'))),
        });
      signal?.addEventListener('abort', () => {
        request.unsubscribe();
        fail(signal.reason);
      });
    });
}
