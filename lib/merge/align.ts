import { diffArrays } from 'diff';

/** For each line of `side`, the index of the line of `base` that it is, or undefined if it is new. */
export function align(base: string[], side: string[]): (number | undefined)[] {
  const gone: boolean[] = [];
  const fresh: boolean[] = [];
  for (const { added, removed, count } of diffArrays(base, side)) {
    for (let line = 0; line < count; line++) {
      if (!added) gone.push(removed);
      if (!removed) fresh.push(added);
    }
  }
  gatherBlocks(base, gone);
  gatherBlocks(side, fresh);
  const common = gone.flatMap((isGone, index) => (isGone ? [] : [index]));
  let next = 0;
  return fresh.map((isFresh) => (isFresh ? undefined : common[next++]));
}

// Among look-alike blocks, a shortest diff may pair the braces of one with those of the next, and a merge would then
// put an edit into the wrong block. So each run of changes slides until it joins its neighbours and is a whole block.
function gatherBlocks(lines: string[], changed: boolean[]): void {
  for (let start = 0; start < lines.length; start++) {
    if (!changed[start]) continue;
    let end = start;
    while (changed[end]) end++;
    const up = () => {
      changed[--start] = true;
      changed[--end] = false;
    };
    let highest = start;
    for (let size = 0; size !== end - start;) {
      size = end - start;
      while (start > 0 && lines[start - 1] === lines[end - 1]) {
        up();
        while (changed[start - 1]) start--;
      }
      highest = start;
      while (end < lines.length && lines[start] === lines[end]) {
        changed[start++] = false;
        changed[end++] = true;
        while (changed[end]) end++;
      }
    }
    let best = start;
    for (let each = start - 1; each >= highest; each--) if (depth(lines, each) < depth(lines, best)) best = each;
    while (start > best) up();
    start = end;
  }
}

/** How far inside a block a change would start at this line. A closing bracket is still inside. */
function depth(lines: string[], index: number): number {
  let first = index;
  while (lines[first]?.trim() === '') first++;
  const line = lines[first] ?? '';
  const indent = Math.max(0, line.search(/\S/)) + (/^\s*[)\]}]/.test(line) ? 1 : 0);
  // A block takes the blank line above it, so that it touches only the last bracket of another, which few edits do.
  return first > index ? indent - 0.5 : indent;
}
