import type { Schema } from '../schema/schema.js';

/** Something that the app lets a generated interface do. */
export interface SandboxFunction<Args = unknown> {
  readonly name: string;
  /** Tells the agent what it does and what it returns. */
  readonly description: string;
  /** The one argument. Calls that do not fit it never reach the handler. */
  readonly parameters?: Schema<Args>;
  /** It changes nothing, so a redrawn interface may call it before the user has touched that. */
  readonly readOnly?: boolean;
  /** Its result goes to the generated code as JSON, and so does the message of what it throws. */
  handler(args: Args, context: { readonly signal: AbortSignal }): unknown;
}

/** Where a generated interface may load things from. Each list replaces its default. */
export interface SandboxOrigins {
  /** Default: jsDelivr, cdnjs and unpkg. */
  readonly scripts?: readonly string[];
  /** Stylesheets and fonts. Default: the same three. */
  readonly styles?: readonly string[];
  /** Images, audio and video. Default: none. */
  readonly images?: readonly string[];
  /** `fetch`, WebSockets and the like. Default: none. */
  readonly connect?: readonly string[];
}

/** The browser's side of open generative UI. */
export interface OpenGenerativeUIOptions {
  readonly sandboxFunctions?: readonly SandboxFunction[];
  readonly allowedOrigins?: SandboxOrigins;
  /** Where the frame's page is, such as `/api/heddle/sandbox`. A page with a strict CSP needs it. */
  readonly frameUrl?: string;
  /** In pixels. Taller content scrolls. Default 1600. */
  readonly maxHeight?: number;
  /** Appended to the tool's description, for a plain AG-UI endpoint. A runtime has its own. */
  readonly instructions?: string;
}

/** The content of an `open-generative-ui` activity. */
export interface OpenUiContent {
  readonly generating?: boolean;
  readonly initialHeight?: number;
  readonly placeholderMessages?: readonly string[];
  readonly css?: string;
  readonly cssComplete?: boolean;
  readonly html?: readonly string[];
  readonly htmlComplete?: boolean;
  readonly jsFunctions?: string;
  readonly jsFunctionsComplete?: boolean;
  readonly jsExpressions?: readonly string[];
  readonly jsExpressionsComplete?: boolean;
}
