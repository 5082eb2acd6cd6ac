import type { Output } from '../generators/board/output.js';
import { shownPath } from '../lib/check/check.js';
import type { Visitor } from '../lib/check/workspace.js';

const PATIENCE_MS = 1000;
const REFRESH_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** Does `work`. Once that takes long, a terminal shows on one line where it is; the line is gone afterwards. */
export function withProgress<T>(screen: Output, work: (visit?: Visitor) => T): T {
  if (!screen.isTTY || process.env.TERM === 'dumb') return work();
  const first = Date.now() + PATIENCE_MS;
  let [count, next] = [0, first];
  try {
    // No timer would fire, since a check never returns to the event loop.
    return work((place) => {
      count++;
      if (Date.now() < next) return;
      next = Date.now() + REFRESH_MS;
      // A line that wraps cannot be cleared, and only ASCII is sure to take one column.
      const line = `Checking (${count} read): ${shownPath(place)}`.replace(/[^ -~]/gu, '?');
      screen.write(CLEAR_LINE + line.slice(0, (screen.columns || 80) - 1));
    });
  } finally {
    if (next !== first) screen.write(CLEAR_LINE);
  }
}
