import { expect, test } from 'vitest';
import { parseGn } from '../../lib/gn/parser.js';

test.for([
  ['101 operators of one precedence', true, ' + b'.repeat(101)],
  ['102 of one precedence', false, ' + b'.repeat(102)],
  ['101 of each of two', true, ' && b'.repeat(101) + ' || b'.repeat(101)],
  ['102 of the looser of two', false, ` && b${' || b'.repeat(102)}`],
])('a GN expression with %s is readable: %s', ([, isReadable, chain]) => {
  expect(parseGn(`a = b${chain}`) !== undefined).toBe(isReadable);
});
