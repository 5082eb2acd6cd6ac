import fc from 'fast-check';

const GAPS = [
  '',
  ' ',
  '\t',
  '\n',
  '\r\n',
  ' /* a */ ',
  '/**/',
  '// b\n',
  '/* \xd6\xd0\xce\xc4 */',
  '/ / c\r\n',
  '/* d ***/',
];
// Few names, so that nodes meet their targets and each other.
const nodeName = fc.constantFrom('a', 'b', 'c', 'd');
const target = fc.oneof(
  { weight: 4, arbitrary: nodeName },
  fc.array(nodeName, { minLength: 1, maxLength: 2 }).map((names) => `root.${names.join('.')}`),
);
const number = fc.constantFrom(
  '0',
  '7',
  '255',
  '256',
  '0x1234',
  '0X10000',
  '0b101',
  '0664',
  '-1',
  '+5',
  'true',
  '4294967296',
  '0x7fffffffffffffff',
);
const string = fc.constantFrom('""', '"x"', '"a\nb"', '"// /*"', '"\xe4\xb8\xad"');
const list = (item) =>
  fc
    .tuple(fc.array(item, { maxLength: 3 }), fc.boolean())
    .map(([items, trails]) => ['[', ...items.flatMap((each) => [each, ',']).slice(0, trails ? undefined : -1), ']']);
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const value = weighted(
  [12, number],
  [3, string],
  [1, list(number)],
  [1, list(string)],
  [1, fc.constant('delete')],
  [1, target.map((path) => ['&', path])],
);
const header = weighted(
  [12, fc.constant((name) => [name])],
  [2, fc.constant((name) => ['template ', name])],
  [1, fc.constant((name) => [name, ':', 'delete'])],
  [4, fc.tuple(fc.constantFrom([':'], [':', ':'], [':', '&']), target).map((rest) => (name) => [name, rest])],
);

function body(depth) {
  const attributes = fc.uniqueArray(fc.tuple(fc.constantFrom('x', 'y', 'z'), value), {
    selector: ([name]) => name,
    maxLength: 3,
  });
  const nodes =
    depth === 0
      ? fc.constant([])
      : fc.uniqueArray(fc.tuple(nodeName, header, body(depth - 1)), { selector: ([name]) => name, maxLength: 4 });
  return fc
    .tuple(attributes, nodes)
    .map(([terms, inner]) => [
      ...terms.map(([name, held]) => [name, '=', held, ';']),
      ...inner.map(([name, head, members]) => [head(name), '{', members, '}']),
    ]);
}

/** The bytes of a file of good syntax, in any layout, after these words. */
export function hcsFile(...start) {
  return fc
    .tuple(body(2), fc.array(fc.constantFrom(...GAPS), { minLength: 1, maxLength: 9 }))
    .map(([members, gaps]) => {
      const words = [start, 'root', '{', 'module', '=', '1', ';', members, '}'].flat(Infinity);
      return Buffer.from(words.map((word, index) => word + gaps[index % gaps.length]).join(''), 'latin1');
    });
}

const DEBRIS = [
  '',
  '{',
  '}',
  ';',
  ',',
  '"',
  '\\',
  '*',
  '/',
  '/*',
  '**/',
  ':',
  '&',
  '[',
  '0',
  '8',
  ' ',
  '#',
  '.',
  '\xff',
  '\0',
  '-',
  'root',
];

/** A file with a few bytes cut out or put in. */
export function mutated(file) {
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...DEBRIS));
  return fc.tuple(file, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([bytes, edits]) => {
    const apply = (text, [at, cut, put]) =>
      text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut);
    return Buffer.from(edits.reduce(apply, bytes.toString('latin1')), 'latin1');
  });
}
