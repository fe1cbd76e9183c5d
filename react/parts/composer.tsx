import type { ReactNode } from 'react';
import type { ContentPart } from 'heddle';
import {
  COMPOSER_ACTION,
  COMPOSER_FILE,
  COMPOSER_INPUT,
  COMPOSER_MENU,
  COMPOSER_OPTION,
  COMPOSER_PROBLEMS,
  COMPOSER_ROOT,
  type ComposerActionName,
  type MenuOption,
  type PartsComposer,
} from '#parts';
import { useControl, useScoped, type PartProps } from './control.js';
import { drawList, useConversation, type ListProps } from './conversation.js';

const useComposer = (): PartsComposer => useConversation().composer;

/**
 * The form that holds the composer's parts.
 *
 * @example
 * <ComposerRoot><ComposerInput /><ComposerAction action="send" /></ComposerRoot>
 */
export const ComposerRoot = (props: PartProps<'form'>): ReactNode =>
  useControl(COMPOSER_ROOT, useComposer(), undefined, 'form', props);

/**
 * The text box, which holds the thread's draft. Enter sends, and pasted files are added.
 *
 * @example
 * <ComposerInput placeholder="Ask about your order" />
 */
export const ComposerInput = (props: PartProps<'textarea'>): ReactNode =>
  useControl(COMPOSER_INPUT, useComposer(), undefined, 'textarea', props);

/**
 * A button of the composer, which shows only while it applies.
 *
 * @example
 * <ComposerAction action="send"><SendIcon /></ComposerAction>
 */
export const ComposerAction = ({
  action,
  ...props
}: PartProps<'button'> & { readonly action: ComposerActionName }): ReactNode =>
  useControl(COMPOSER_ACTION, useComposer(), action, 'button', props);

/**
 * Why a file, a recording or a message was refused.
 *
 * @example
 * <ComposerProblems className="error" />
 */
export const ComposerProblems = (props: PartProps<'p'>): ReactNode =>
  useControl(COMPOSER_PROBLEMS, useComposer(), undefined, 'p', props);

/**
 * Draws the draft's files.
 *
 * @example
 * <ComposerFiles>{(file) => <ComposerFile file={file} />}</ComposerFiles>
 */
export function ComposerFiles({ children }: ListProps<ContentPart>): ReactNode {
  const composer = useComposer();
  return drawList(
    useScoped(composer, () => composer.chat.draft.files),
    (_, index) => index,
    children,
  );
}

/**
 * A button that names one of the draft's files, and takes it out.
 *
 * @example
 * <ComposerFile file={file} className="chip" />
 */
export const ComposerFile = ({
  file,
  ...props
}: PartProps<'button'> & { readonly file: ContentPart }): ReactNode =>
  useControl(COMPOSER_FILE, useComposer(), file, 'button', props);

/**
 * The list of mentions or commands, while one is being typed. Its child draws each option.
 *
 * @example
 * <ComposerMenu>{(option) => <ComposerOption option={option} />}</ComposerMenu>
 */
export function ComposerMenu({
  children,
  ...props
}: Omit<PartProps<'div'>, 'children' | 'asChild'> & ListProps<MenuOption>): ReactNode {
  const composer = useComposer();
  const options = drawList(
    useScoped(composer, () => composer.menu),
    ({ id }) => id,
    children,
  );
  return useControl(COMPOSER_MENU, composer, undefined, 'div', { ...props, children: options });
}

/**
 * One mention or command in the menu.
 *
 * @example
 * <ComposerOption option={option}>{option.name} <small>{option.description}</small></ComposerOption>
 */
export const ComposerOption = ({
  option,
  ...props
}: PartProps<'div'> & { readonly option: MenuOption }): ReactNode =>
  useControl(COMPOSER_OPTION, useComposer(), option, 'div', props);
