import { createContext, useMemo, type ReactNode } from 'react';
import {
  APPROVAL_ACTION,
  APPROVAL_BODY,
  APPROVAL_ROOT,
  ApprovalScope,
  type Approval,
  type ApprovalActionName,
} from '#parts';
import { useControl, useScope, useScoped, type PartProps } from './control.js';
import { drawList, useConversation, type ListProps } from './conversation.js';

const ApprovalContext = /* @__PURE__ */ createContext<ApprovalScope | undefined>(undefined);

const useApproval = (): ApprovalScope => useScope(ApprovalContext, 'ApprovalRoot');

/**
 * Draws the questions that wait for the user, and that the app has no card for.
 *
 * @example
 * <Approvals>{(approval) => <ApprovalRoot approval={approval}>…</ApprovalRoot>}</Approvals>
 */
export function Approvals({ children }: ListProps<Approval>): ReactNode {
  const conversation = useConversation();
  return drawList(
    useScoped(conversation, () => conversation.approvals),
    ({ id }) => id,
    children,
  );
}

/**
 * The form that holds the parts of one question.
 *
 * @example
 * <ApprovalRoot approval={approval}><ApprovalBody /><ApprovalAction action="approve" /></ApprovalRoot>
 */
export function ApprovalRoot({
  approval,
  ...props
}: PartProps<'form'> & { readonly approval: Approval }): ReactNode {
  const conversation = useConversation();
  const scope = useMemo(() => new ApprovalScope(conversation, approval), [conversation, approval.id]);
  return (
    <ApprovalContext.Provider value={scope}>
      {useControl(APPROVAL_ROOT, scope, undefined, 'form', props)}
    </ApprovalContext.Provider>
  );
}

/**
 * The question, the call that waits on it, and a field for each thing that is asked.
 *
 * @example
 * <ApprovalRoot approval={approval}><ApprovalBody className="question" /></ApprovalRoot>
 */
export const ApprovalBody = (props: Omit<PartProps<'div'>, 'children' | 'asChild'>): ReactNode =>
  useControl(APPROVAL_BODY, useApproval(), undefined, 'div', props as object);

/**
 * A button that answers the question.
 *
 * @example
 * <ApprovalAction action="approve">Book it</ApprovalAction>
 */
export const ApprovalAction = ({
  action,
  ...props
}: PartProps<'button'> & { readonly action: ApprovalActionName }): ReactNode =>
  useControl(APPROVAL_ACTION, useApproval(), action, 'button', props);
