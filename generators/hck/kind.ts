import * as z from 'zod';
import { type Contribution, defineKind } from '../../lib/contribution.js';
import { distinct, identifier, relativePath, text } from '../../lib/description/values.js';
import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { enable, ROOT_FROM_KERNEL } from '../../lib/kconfig.js';
import { pascal, snake, upper } from '../../lib/names.js';
import { KERNEL_HOOKS, KERNEL_MODULES } from './upstream.js';

// A type of plain words, any stars, then the name.
const PARAMETER = /^((?:[A-Za-z_]\w* +)*[A-Za-z_]\w*(?: +| *\*+ *))([A-Za-z_]\w*)$/;

// C's keywords, the kernel macros most likely to be chosen, and names that HCK's macros and our handlers use.
const RESERVED = new Set(
  `asm auto bool break case char const continue current default do double else enum extern false float for funcs goto
  hookData hookState if inline int long lvh_data register restrict return short signed sizeof static struct switch true typedef
  typeof union unsigned void volatile while`.split(/\s+/),
);

function split(parameter: string): { type: string; name: string } {
  const [, type = '', name = ''] = PARAMETER.exec(parameter) ?? [];
  return { type: type.replace(/ *(\*+) *$/, ' $1').replace(/ +/g, ' '), name };
}

const hookName = (name: string) => `${snake(name).replace(/_lhck$/, '')}_lhck`;

const parameter = text(PARAMETER, 'Write a C type and a name, such as "struct device *dev".')
  .refine((each) => !RESERVED.has(split(each).name), 'End with a name, and not one that C or HCK reserves.')
  .refine(
    (each) => !/\b(float|double)\b|\bvoid $|\b(struct|union|enum) \**$/.test(split(each).type),
    'Use a complete integer or pointer type: the kernel has no floating point.',
  );

const hook = z.strictObject({
  name: identifier().meta({
    title: 'Hook name',
    description: 'Unique in the kernel. `_lhck` is added for you.',
    examples: ['mmc_card_quirk'],
  }),
  parameters: distinct(parameter, undefined, (each) => split(each).name)
    .min(1)
    .default(['int *ret'])
    .meta({
      title: 'Its C parameters',
      description: 'C parameters, at least one. A hook returns nothing, so results go through pointers.',
    }),
  data: z.boolean().default(false).meta({
    title: 'Does the handler keep state of its own?',
    description: "Register with a pointer to the handler's own state, which it gets as its first argument.",
  }),
});

const taken = (path: KeyPath, what: string): KeyProblem => ({
  path,
  message: `OpenHarmony's own kernel has ${what}`,
  help: "Choose another name, such as one that starts with the board's.",
});

export const hck = defineKind({
  name: 'hck',
  summary: 'HCK hooks, through which common kernel code calls handlers of the board.',
  example: { name: 'hooks' },
  linuxOnly: 'HCK is a part of Linux',
  settings: z.object({
    hooks: distinct(hook, 'name', hookName).default([]).meta({
      title: 'Hooks',
      description: 'The hooks of this module. With none, there is one named after the module.',
    }),
    includes: distinct(relativePath().regex(/\.h$/, 'Name a header, such as linux/mmc/card.h.'))
      .default([])
      .meta({
        title: 'Kernel headers for their types',
        description: 'Kernel headers that define the types. A pointer to a struct needs none.',
        examples: [['linux/mmc/card.h']],
      }),
  }),

  contribute(device, { board, existing }, path): Contribution[] {
    const module = snake(device.name);
    const folder = `drivers/hck_${module}`;
    const header = `linux/hck/lite_hck_${module}.h`;
    const symbol = `BOARD_HCK_${upper(module)}`;
    const declared = device.hooks.length > 0 ? device.hooks : [hook.parse({ name: module })];
    const hooks = declared.map(({ name, parameters, data }) => {
      const parts = parameters.map(split);
      const names = parts.map((part) => part.name);
      return {
        name: hookName(name),
        stem: pascal(hookName(name).replace(/_lhck$/, '')),
        data,
        names,
        prototype: parts.map((part) => part.type + part.name).join(', '),
        call: `CALL_HCK_LITE_HOOK(${[hookName(name), ...names].join(', ')});`,
      };
    });
    const tags = new Set(hooks.flatMap(({ prototype }) => prototype.match(/\b(struct|union) \w+/g) ?? []));
    // A hand-written port's kernel script does not lay the header over the kernel's.
    const headers = existing && `${ROOT_FROM_KERNEL}/${board.path}/${folder}/include`;
    const data = { module, header, symbol, headers, hooks, tags: [...tags], includes: device.includes };
    const file = (name: string, template: string) => board.kernelFile(`${folder}/${name}`, `hck/${template}`, data);
    const keyOf = (index: number) => (device.hooks.length > 0 ? [...path, 'hooks', index, 'name'] : [...path, 'name']);
    const patching = existing
      ? `in the port's kernel patch, copy \`${board.path}/${folder}/include\` over the kernel's`
      : `with a patch in \`${board.path}/kernel/patches\``;
    return [
      {
        files: [
          ...(existing ? [] : [file('Kconfig', 'Kconfig')]),
          file('Makefile', 'Makefile'),
          file(`include/${header}`, 'lite_hck.h'),
          file(`${module}_hooks.c`, 'hooks.c'),
          file(`${module}_handlers.c`, 'handlers.c'),
        ],
        symbols: enable('hck', path, 'HCK_VENDOR_HOOKS', ...(existing ? [] : [symbol])),
        modules: [`//${board.path}/${folder}`],
        // By stem, which also keeps the handlers' C names apart.
        claims: hooks.map(({ stem }, index) => ({ what: `the hook name ${stem}`, path: keyOf(index) })),
        // Not errors, because a vendor's kernel may lack these names.
        warnings: [
          ...(KERNEL_MODULES.includes(module)
            ? [taken([...path, 'name'], `${header}, so the kernel script stops`)]
            : []),
          ...hooks.flatMap(({ name }, index) =>
            KERNEL_HOOKS.map(hookName).includes(name)
              ? [taken(keyOf(index), `a hook ${name}, and a second one does not link`)]
              : [],
          ),
        ],
        steps: hooks.map(({ name, call }) => ({
          stage: 'devices',
          title: `The kernel calls \`${name}\``,
          file: `${board.path}/${folder}/${module}_handlers.c`,
          edit: `write the handler. Then, ${patching}, add \`#include <${header}>\` to the calling file and \`${call}\` at the call site`,
          verify: `dmesg | grep ${name}`,
          on: 'board',
          expect: 'The line that the handler logs on its first call.',
          failure:
            'A call made before `core_initcall` finds no handler yet. `LVH register failed` means that the hook has another handler: it takes only one.',
        })),
      },
    ];
  },
});
