/** AG-UI has each side declare this, and takes one that does not for a peer from before 1.0. */
export const PROTOCOL_VERSION = '1.0';

/** What to warn of, if an agent declares a version that may have more than Heddle can read. */
export function versionWarning(declared: string | undefined): string | undefined {
  if (declared === undefined) return undefined;
  const [, major, minor] = /^(\d+)\.(\d+)(?:\.\d+)?$/.exec(declared) ?? [];
  if (!major) return `The agent declares the AG-UI version "${declared}", which Heddle cannot interpret.`;
  const isNewer = +major > 1 || (+major === 1 && +minor! > 0);
  return isNewer
    ? `The agent speaks AG-UI ${declared}, and Heddle ${PROTOCOL_VERSION}. What is newer will be skipped.`
    : undefined;
}
