// Usage: child.js ROOT EDITS-AS-JSON, or child.js ROOT count TIMES FILE...
import path from 'node:path';
import process from 'node:process';
import fs from 'fs-extra';
import { transact, transactInterruptibly } from '../../dist/lib/transaction/transaction.js';

const [root, job, times, ...files] = process.argv.slice(2);

function count() {
  const edits = files.map((file) => {
    const before = fs.existsSync(path.join(root, file)) ? fs.readFileSync(path.join(root, file), 'utf8') : undefined;
    return { path: file, before, after: String(Number(before ?? 0) + 1) };
  });
  if (edits.some(({ before }) => before !== edits[0].before)) throw new Error('saw a half-written tree');
  return { edits };
}

try {
  if (job === 'count') for (let left = Number(times); left > 0; left--) transact(root, count);
  else process.stdout.write(await transactInterruptibly(root, () => ({ edits: JSON.parse(job), result: 'done' })));
} catch (error) {
  process.stdout.write(`${error.name} ${error.signal ?? error.message}`);
}
