import { HeddleError } from 'heddle';
import { DEFAULT_CDNS, type SandboxOrigins } from '#open-ui';

function sources(origins: readonly string[]): string {
  const odd = origins.find((origin) => !/^(https?|wss?):(\/\/[^\s;,']+)?$/.test(origin));
  if (odd === undefined) return origins.join(' ');
  throw new HeddleError(
    'invalid',
    `"${odd}" in allowedOrigins is not an origin such as https://example.com.`,
  );
}

/** The frame's Content Security Policy. All of its code is untrusted, so it limits where data goes, not what runs. */
export const policyOf = ({
  scripts = DEFAULT_CDNS,
  styles = DEFAULT_CDNS,
  images = [],
  connect = [],
}: SandboxOrigins = {}): string =>
  [
    "default-src 'none'",
    `script-src 'unsafe-inline' 'unsafe-eval' blob: ${sources(scripts)}`,
    `style-src 'unsafe-inline' ${sources(styles)}`,
    `font-src data: ${sources(styles)}`,
    `img-src data: blob: ${sources(images)}`,
    `media-src data: blob: ${sources(images)}`,
    `connect-src data: blob: ${sources(connect)}`,
    "form-action 'none'",
    "base-uri 'none'",
  ].join('; ');
