import type { ReactNode } from 'react';
import type { OutletContent, Outlets } from '#view';
import type { View } from './components.js';
import { Mounted } from './mount.js';
import { FilledOutlets } from './outlets.js';
import { useInternals } from './provider.js';

function Content({ content }: { readonly content: OutletContent<View> }): ReactNode {
  const { warn } = useInternals().settings;
  return (
    !content.tree && <Mounted {...content} props={content.props as Record<string, unknown>} warn={warn} />
  );
}

/** The children of a host whose outlets hold single components. */
export const MountedOutlets = ({ outlets }: { readonly outlets: Outlets<View> }): ReactNode => (
  <FilledOutlets outlets={outlets} Content={Content} />
);
