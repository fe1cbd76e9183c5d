import type { ChatSession } from '../chat/chat.js';
import { HeddleError } from '../errors.js';
import { isRecord } from '../json/values.js';
import type { AppAddress } from './activity.js';
import { askServer } from './server.js';

const APP_TYPE = 'text/html;profile=mcp-app';
const MAX_DOMAINS = 100;
/** A host, perhaps with a scheme, all of its subdomains, a port or a path. Never a keyword, a bare scheme or `*`. */
const DOMAIN = /^((https?|wss?):\/\/)?(\*\.)?[a-z\d-]+(\.[a-z\d-]+)*(:(\d+|\*))?(\/[\w./~%@+-]*)?$/i;

/** The origins that an app has declared, by what it may do with them. */
export type AppDomains = Readonly<
  Record<'connectDomains' | 'resourceDomains' | 'frameDomains' | 'baseUriDomains', readonly string[]>
>;

/** An app's page, and what it asks of its host. */
export interface AppResource {
  readonly html: string;
  readonly domains: AppDomains;
  readonly writesClipboard: boolean;
  readonly hasBorder: boolean;
}

const recordOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});

function htmlOf({ mimeType, text, blob }: Record<string, unknown>, uri: string): string {
  const type = String(mimeType).replace(/[\s"]/g, '').toLowerCase();
  if (!type.startsWith('text/html') || !type.includes(';profile=mcp-app'))
    throw new HeddleError(
      'bad-response',
      `${uri} is of the type ${mimeType ?? 'none'}, and not ${APP_TYPE}.`,
    );
  if (typeof text === 'string') return text;
  try {
    if (typeof blob === 'string')
      return new TextDecoder().decode(Uint8Array.from(atob(blob), (byte) => byte.charCodeAt(0)));
  } catch {
    // It is reported below.
  }
  throw new HeddleError('bad-response', `${uri} has neither a text nor a blob in base64.`);
}

function domainsOf(csp: Record<string, unknown>, onOdd: (value: unknown) => void): AppDomains {
  const isDomain = (value: unknown): value is string =>
    typeof value === 'string' && value.length <= 300 && DOMAIN.test(value);
  function listOf(given: unknown): string[] {
    const values = [given ?? []].flat();
    const kept = values.filter(isDomain).slice(0, MAX_DOMAINS);
    if (kept.length < values.length) onOdd(values.find((value) => !kept.includes(value as string)));
    return kept;
  }
  return {
    connectDomains: listOf(csp.connectDomains),
    resourceDomains: listOf(csp.resourceDomains),
    frameDomains: listOf(csp.frameDomains),
    baseUriDomains: listOf(csp.baseUriDomains),
  };
}

/** Reads an app's page from its server. No tool runs. */
export async function readResource(
  chat: ChatSession,
  address: AppAddress,
  signal: AbortSignal,
): Promise<AppResource> {
  const { resourceUri: uri } = address;
  if (!uri.startsWith('ui://'))
    throw new HeddleError('bad-response', 'The activity has no resourceUri that starts with ui://.');
  const { contents } = await askServer(chat, address, { method: 'resources/read', params: { uri } }, signal);
  const all = Array.isArray(contents) ? contents.filter(isRecord) : [];
  const page = all.find((each) => each.uri === uri) ?? all[0];
  if (!page) throw new HeddleError('bad-response', `The MCP server gave nothing for ${uri}.`);

  const { csp, permissions, prefersBorder } = recordOf(recordOf(page._meta).ui);
  const onOdd = (value: unknown): void =>
    chat.home.settings.warn({
      code: 'usage',
      message: `The app ${uri} may not reach ${JSON.stringify(value)?.slice(0, 200)}: each of its csp lists takes up to ${MAX_DOMAINS} origins, such as https://example.com.`,
    });
  return {
    html: htmlOf(page, uri),
    domains: domainsOf(recordOf(csp), onOdd),
    writesClipboard: !!recordOf(permissions).clipboardWrite,
    hasBorder: prefersBorder !== false,
  };
}
