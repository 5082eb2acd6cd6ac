import fc from 'fast-check';
import { expect, test } from 'vitest';
import { presetFile } from '../generators/board/presets.js';
import { descriptionShape } from '../generators/board/shape.js';
import { kindOf } from '../lib/description/shape.js';
import { Source } from '../lib/description/source.js';
import { need, planText } from './helpers.js';
import { readerOf } from './languages.js';

const PIECES = [
  ...'"\'`\\$#%&;|<>(){}[]*?!~^=,:@/+ \n\r\t\0\u2028\u202e\u00a0\u3000',
  ...['*/', '/*', '//', '??/', '??)', '\\"', '\\n', '\\\\', '$(x)', '${x}', '$&', '%s', '<%= 1 %>', '<!--', '```'],
  ...[': ', ' #', '软通', '：，“”', 'é', '😀'],
];
const mixtures = fc.array(fc.constantFrom(...PIECES), { minLength: 2, maxLength: 4 }).map((parts) => parts.join(''));
const AWKWARD = [...PIECES, ...fc.sample(mixtures, { seed: 9, numRuns: 30 })];

/** Every setting that takes text other than a fixed choice. A step of its path is a key, a kind, or `N` or `*`. */
function textSettings(shape, path = []) {
  if (shape.oneOf)
    return shape.oneOf.flatMap((each) => textSettings(each, [...path.slice(0, -1), `<${kindOf(each)}>`]));
  if (shape.anyOf) return shape.anyOf.flatMap((each) => textSettings(each, path));
  if (shape.items) return textSettings(shape.items, [...path, 'N']);
  if (shape.properties)
    return Object.entries(shape.properties).flatMap(([key, each]) => textSettings(each, [...path, key]));
  if (shape.type === 'object') return textSettings(shape.additionalProperties, [...path, '*']);
  const patterns = [shape, ...(shape.allOf ?? [])].flatMap(({ pattern }) => (pattern ? [RegExp(pattern, 'u')] : []));
  return shape.type === 'string' && !shape.enum && !shape.const ? [{ key: path.join('.'), path, patterns }] : [];
}

/** The places in `data` that a path stands for, as a holder and a key. */
function places(data, [step, ...rest]) {
  const keys = Object.keys(data).filter((key) => ['N', '*', key, `<${data[key]?.kind}>`].includes(step));
  return keys.flatMap((key) => (rest.length > 0 ? places(data[key], rest) : [[data, key]]));
}

// The presets, with each text that they leave out. The list of kinds is cut to keep a plan quick.
function sample([section, kind]) {
  const data = structuredClone(Source.read(presetFile(section === 'liteos' ? 'bearpi-micro' : 'showcase')).data());
  if (section === 'liteos') return { ...data, liteos: { ...data.liteos, config: ['LOSCFG_NAME="a"'] } };
  const device = (name) => data.devices.find((each) => each.name === name);
  device('lte').startup = ['ATE0'];
  device('fan').settings = [
    { name: 'label', type: 'string', value: 'a' },
    { name: 'labels', type: 'string', values: ['a'] },
  ];
  const { types, callbacks, methods } = device('scanner');
  const [onScan] = callbacks[0].methods;
  Object.assign(onScan, { oneway: false, outputs: [{ name: 'seen', type: 'int' }] });
  for (const each of [callbacks[0], onScan.inputs[0], onScan.outputs[0], types[0], methods[2].outputs[0]])
    each.doc = 'A.';
  // The self-test uses buses that controllers provide.
  const kinds = section === 'license' ? ['<led>', '<hdi>'] : kind === '<selftest>' ? [kind, '<controller>'] : [kind];
  return {
    ...data,
    product: { ...data.product, appLists: 'vendor/own/lists' },
    boot: {
      ...data.boot,
      partitions: Object.fromEntries(['system', 'vendor', 'userdata'].map((key) => [key, `/dev/block/${key}`])),
    },
    kernel: { ...data.kernel, source: 'kernel/own', version: '5.10', defconfig: 'own_defconfig' },
    license: { holder: 'A', spdx: 'MIT', kernelSpdx: 'GPL-2.0-only' },
    steps: ['Look.'],
    devices: data.devices.filter((each) => kinds.includes(`<${each.kind}>`)),
  };
}

function planWith(data) {
  try {
    return new Map(planText(JSON.stringify(data)).files.map(({ path, content }) => [path, content]));
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    return undefined;
  }
}

// The text goes at the end, where a backslash joins lines, or inside a closing quote or before an extension.
const FORMS = [
  (seed, text) => `${seed}zq${text}qz`,
  (seed, text) => `${seed}zq${text}`,
  (seed, text) => seed.replace(/(?="$|\.\w+$)/, () => `zq${text}qz`),
];

test.for(textSettings(descriptionShape))(
  '$key refuses awkward text, or keeps it text',
  ({ path, patterns }, context) => {
    for (const tool of ['gcc', 'gn', 'make']) need(context, tool);
    const data = sample(path);
    const [[holder, key] = []] = places(data, path);
    const seed = holder?.[key] ?? 'a';
    const fits = (value) => patterns.every((pattern) => pattern.test(value));
    const cases = FORMS.flatMap((form) => AWKWARD.map((text) => ({ form, text, value: form(seed, text) })))
      .filter(({ value }) => value.includes('zq') && value === value.trim() && fits(value))
      // A path is rightly taken apart at its slashes.
      .filter(({ text, value }) => !text.includes('/') || fits(value.replace('zq', 'z q')))
      // Without a pattern it is a pin, of which one refusal says enough.
      .slice(0, patterns.length > 0 ? undefined : 1);
    if (patterns.length === 0 && !holder) return expect(path.at(-1)).toMatch(/gpio|sda|scl/i);
    if (cases.length === 0) return expect(fits(`${seed}"\n`)).toBe(false);
    expect(holder, 'Give this setting a value in sample().').toBeDefined();
    expect(planWith(data), 'The sample must generate.').toBeDefined();

    // Several pieces go into one text, to need fewer runs of the tools.
    const joined = (group) => ({ form: group[0].form, text: group.map(({ text }) => text).join('x') });
    const groups = FORMS.flatMap((form) => {
      const own = cases.filter((each) => each.form === form);
      if (form === FORMS[1])
        return own.filter(({ text }) => /^(\\|\?\?\/|\*|\/|"|\$)$/.test(text)).map((each) => [each]);
      return Array.from({ length: Math.ceil(own.length / 12) }, (_, index) => own.slice(index * 12, index * 12 + 12));
    });
    const plain = new Map();
    const attempt = ({ form, text }) => {
      const planFor = (each) => planWith(((holder[key] = form(seed, each)), data));
      if (!plain.has(form)) plain.set(form, { files: planFor('x'), codes: new Map() });
      const { files: harmless, codes } = plain.get(form);
      const files = planFor(text);
      if (!files) return false;
      const seen = new Set();
      const whole = `zq${text}${form === FORMS[1] ? '' : 'qz'}`;
      for (const [file, content] of [...files].filter(([, each]) => each.includes('zq'))) {
        const read = readerOf(file);
        // A header is alike in all files of a language.
        const likeness = read.name + content.match(/.*zq.*/g).join();
        if (seen.has(likeness)) continue;
        seen.add(likeness);
        const where = `${JSON.stringify(text)} in ${file}`;
        const { texts, code } = read(content);
        const held = texts.join('\n').replace(/ +/g, ' ');
        expect(held.split(whole.replace(/ +/g, ' ')).length - 1, where).toBe(Math.max(1, held.split('zq').length - 1));
        if (!harmless?.has(file)) continue;
        if (!codes.has(file)) codes.set(file, read(harmless.get(file)).code);
        expect(code, where).toEqual(codes.get(file));
      }
      expect(seen.size).toBeGreaterThan(0);
      return true;
    };
    // Where nothing at all is accepted, a rule beyond the pattern decides, and one run of each group shows that.
    const refused = groups.filter((group) => !attempt(joined(group)));
    if (refused.length < groups.length || cases.length < 30) for (const each of refused.flat()) attempt(each);
  },
);
