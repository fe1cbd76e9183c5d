export function buildEmbed(): Promise<void>;
