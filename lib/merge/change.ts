import type { Problem } from '../errors.js';
import type { Edit } from '../transaction/transaction.js';

/** `kept` is a file that the user edited and that stays as it is, and `deleted` one that stays away. */
export type Status = 'create' | 'update' | 'merge' | 'remove' | 'unchanged' | 'kept' | 'deleted' | 'conflict';

/** What writing a plan does to one file. */
export interface Change extends Edit {
  status: Status;
  /** A conflict that is marked in the file, by this run or an earlier one. Any other conflict stops the whole write. */
  markers?: 'new' | 'old';
  /** Set if the file is there and must become executable. */
  gainsRunBit?: boolean;
  /** Why a conflict is one, or what the user should know of any other change. */
  note?: Pick<Problem, 'line' | 'message' | 'help'>;
}

/** True for a change that alters the disk. */
export function altersDisk({ status, markers }: Change): boolean {
  return markers === 'new' || ['create', 'update', 'merge', 'remove'].includes(status);
}

/** True for a conflict that stops the whole write. */
export function stopsWrite({ status, markers }: Change): boolean {
  return status === 'conflict' && markers === undefined;
}

/** A conflict that stops the whole write. */
export function refusal(file: string, message: string, help: string): Change {
  return { path: file, status: 'conflict', note: { message, help } };
}
