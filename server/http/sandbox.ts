import { SANDBOX_PAGE } from '#open-ui';

/**
 * Serves the sandbox frame's page, for apps whose own CSP would stop a `srcdoc` frame. The header keeps the page
 * out of this origin however it is opened. The app's list of origins is added in the frame, before any generated code.
 */
export function serveSandboxPage(allowedOrigins: readonly string[]): Response {
  const ancestors = ["'self'", ...allowedOrigins].join(' ');
  return new Response(SANDBOX_PAGE, {
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': `sandbox allow-scripts; frame-ancestors ${ancestors}; form-action 'none'; object-src 'none'`,
      'cache-control': 'no-cache',
    },
  });
}
