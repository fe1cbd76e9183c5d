import {
  useContext,
  useMemo,
  useRef,
  type ComponentType,
  type ReactElement,
  type ReactNode,
  type RefObject,
} from 'react';
import type { ChatOptions } from 'heddle';
import { placeWithin, type UiTree } from '#binding';
import {
  createOutlets,
  mountChat,
  mountThreadList,
  type ActivityProps,
  type AssistantMessageProps,
  type ChatParts,
  type ChatViewOptions,
  type ComposerProps,
  type HeaderProps,
  type MountedView,
  type OutletContent,
  type ThreadListViewOptions,
  type UserMessageProps,
  type WelcomeScreenProps,
} from '#view';
import { useAttachment, useEarlyEffect, useLatest } from './bridge.js';
import type { ExposedComponent, View } from './components.js';
import type { ReactProseOptions } from './markdown.js';
import { Mounted } from './mount.js';
import { FilledOutlets } from './outlets.js';
import { ConfigurationContext, PlaceContext, useInternals, usePlace } from './provider.js';
import { useSharedChat } from './shared-chat.js';
import { Tree } from './tree.js';
import { useLabels, type HostProps } from './view-host.js';

type Parts = ChatParts<
  ComponentType<AssistantMessageProps>,
  ComponentType<UserMessageProps>,
  ComponentType<ActivityProps>,
  ComponentType<WelcomeScreenProps>,
  ComponentType<HeaderProps>,
  ComponentType<ComposerProps>
>;

/** The props of `Chat`: the view's options and parts, and every option of `useChat`. */
export interface ChatProps extends ChatOptions, ChatViewOptions, Parts, HostProps {
  readonly components?: readonly ExposedComponent[];
  readonly markdown?: ReactProseOptions;
}

/** The props of `ThreadList`. */
export interface ThreadListProps extends ThreadListViewOptions, HostProps {
  readonly agentId?: string;
}

/** Keeps a view mounted for `subject` in the element that gets the returned ref, and gives it each render's props. */
function useView<Props>(
  subject: object,
  props: Props,
  mount: (host: HTMLElement, props: Props) => MountedView<Props>,
): RefObject<HTMLDivElement | null> {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<{ readonly subject: object; readonly mounted: MountedView<Props> }>(undefined);
  const latest = useLatest(props);
  useEarlyEffect(() => {
    if (view.current?.subject === subject) return view.current.mounted.update(props);
    // The old view must be gone before the next takes over its shadow root.
    view.current?.mounted.dispose();
    view.current = undefined;
  });
  useAttachment(() => {
    if (!host.current) return undefined;
    const own = (view.current = { subject, mounted: mount(host.current, latest()) });
    return () => {
      if (view.current !== own) return;
      own.mounted.dispose();
      view.current = undefined;
    };
  }, subject);
  return host;
}

function Content({ content }: { readonly content: OutletContent<View> }): ReactNode {
  const { warn } = useInternals().settings;
  if (content.tree) return <Tree {...(content.tree as UiTree<View>)} />;
  return <Mounted {...content} props={content.props as Record<string, unknown>} warn={warn} />;
}

/**
 * The ready-made chat. It shows the conversation that the hooks in its scope share, and takes their options too.
 *
 * @example
 * <HeddleProvider url="/api/heddle"><Chat mode="popup" /></HeddleProvider>
 */
export function Chat({ className, style, ...props }: ChatProps): ReactElement {
  const [, chat, link] = useSharedChat(props, () => undefined);
  const place = usePlace();
  const inside = useMemo(() => placeWithin(place, link.scope$.value), [place, chat]);
  const { isModalOpen, setModalOpen } = useContext(ConfigurationContext) ?? {};
  const outlets = useMemo(createOutlets<View>, [chat]);
  const viewProps = { ...props, labels: useLabels(props.labels), isModalOpen, setModalOpen };
  const host = useView(chat, viewProps, (element, first) => mountChat(element, chat, outlets, first));
  return (
    <div ref={host} className={className} style={style}>
      <PlaceContext.Provider value={inside}>
        <FilledOutlets outlets={outlets} Content={Content} />
      </PlaceContext.Provider>
    </div>
  );
}

/**
 * The ready-made list of the user's threads with an agent. Choosing one opens it in the scope's chat.
 *
 * @example
 * <><ThreadList /><Chat /></>
 */
export function ThreadList({ className, style, agentId, ...props }: ThreadListProps): ReactElement {
  const [, chat] = useSharedChat({ agentId }, () => undefined);
  const viewProps = { ...props, labels: useLabels(props.labels) };
  const host = useView(chat, viewProps, (element, first) => mountThreadList(element, chat, first));
  return <div ref={host} className={className} style={style} />;
}
