import { Directive, input, type Signal } from '@angular/core';
import {
  APPROVAL_ACTION,
  APPROVAL_BODY,
  APPROVAL_ROOT,
  ApprovalScope,
  type Approval,
  type ApprovalActionName,
} from '#parts';
import { connectControl, injectRoot, itemScope, scopes } from './control.js';
import { injectConversation } from './conversation.js';

/**
 * The form that holds the parts of one question.
 *
 * @example
 * <form [heddleApprovalRoot]="approval"><button heddleApprovalAction="approve"></button></form>
 */
@Directive({ selector: '[heddleApprovalRoot]' })
export class HeddleApprovalRoot {
  readonly approval = input.required<Approval>({ alias: 'heddleApprovalRoot' });

  constructor() {
    const scope = itemScope(injectConversation(), this.approval, ApprovalScope);
    scopes.set(this, scope);
    connectControl(APPROVAL_ROOT, scope);
  }
}

const injectApproval = (): Signal<ApprovalScope> => injectRoot(HeddleApprovalRoot, 'heddleApprovalRoot');

/**
 * The question, the call that waits on it, and a field for each thing that is asked.
 *
 * @example
 * <form [heddleApprovalRoot]="approval"><div heddleApprovalBody></div></form>
 */
@Directive({ selector: '[heddleApprovalBody]' })
export class HeddleApprovalBody {
  constructor() {
    connectControl(APPROVAL_BODY, injectApproval());
  }
}

/**
 * A button that answers the question.
 *
 * @example
 * <button heddleApprovalAction="approve">Book it</button>
 */
@Directive({ selector: '[heddleApprovalAction]' })
export class HeddleApprovalAction {
  readonly action = input.required<ApprovalActionName>({ alias: 'heddleApprovalAction' });

  constructor() {
    connectControl(APPROVAL_ACTION, injectApproval(), this.action);
  }
}
