export function bundleEmbed(): Promise<string>;
export function buildEmbed(): Promise<void>;
