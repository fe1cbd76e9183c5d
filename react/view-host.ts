import { useContext, useMemo, type CSSProperties } from 'react';
import type { Labels } from 'heddle';
import { mergeLabels } from '#binding';
import { ConfigurationContext } from './provider.js';

export interface HostProps {
  readonly className?: string;
  readonly style?: CSSProperties;
  /** Laid over the configuration's. */
  readonly labels?: Partial<Labels>;
}

export function useLabels(own: Partial<Labels> | undefined): Labels {
  const inherited = useContext(ConfigurationContext)?.labels;
  return useMemo(() => mergeLabels(inherited, own), [inherited, JSON.stringify(own)]);
}
