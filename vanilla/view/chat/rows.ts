// How each kind of message is drawn. /embed.js loads this as its chat mounts, and an app's bundle has it at once.
import type { ChatMessage } from 'heddle';
import PROSE_STYLES from '../../styles/prose.css?raw';
import { createActivityRow } from './activities.js';
import { createAssistantRow, createReasoningRow } from './assistant-row.js';
import type { Row, Rows, ViewContext } from './context.js';
import ROW_STYLES from './rows.css?raw';
import { createUserRow } from './user-row.js';

function create(context: ViewContext, message: ChatMessage): Row {
  if (message.role === 'user') return createUserRow(context, message);
  if (message.role === 'assistant') return createAssistantRow(context);
  return message.role === 'reasoning' ? createReasoningRow(context) : createActivityRow(context);
}

export const ROWS: Rows = { styles: [PROSE_STYLES, ROW_STYLES], create };
