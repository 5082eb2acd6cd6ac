import { type KeyPath, type KeyProblem, nearest } from '../../lib/errors.js';
import { snake } from '../../lib/names.js';
import { methodsOf, minorOf, numbered, numbersOf, scopeOf } from './model.js';
import { nameProblems } from './names.js';
import type { Field, Method, OwnType, Service } from './settings.js';
import { PLAIN, readType, type Scope } from './types.js';
import { UPSTREAM_NAMES } from './upstream.js';

type Fault = [message: string, help: string];

const at = (path: KeyPath, fault: Fault | undefined): KeyProblem[] =>
  fault ? [{ path, message: fault[0], help: fault[1] }] : [];

/** Where a type is used. */
interface Use {
  scope: Scope;
  minor: number;
  takesCallback?: boolean;
  /** In a struct: itself, and the types after it. */
  undeclared?: string[];
}

/**
 * What breaks HDI's design rules, or would not compile. What is still missing is reported at a list or an entry, since
 * the interview refuses an answer for a problem at its own key.
 */
export function serviceProblems(service: Service, path: KeyPath): KeyProblem[] {
  const scope = scopeOf(service);
  const problems = [
    ...at(['name'], packageFault(service.name)),
    ...versionProblems(service),
    ...nameProblems(service),
    ...service.types.flatMap((type, index) => {
      const undeclared = service.types.slice(index).map(({ name }) => name);
      return typeProblems(type, ['types', index], { scope, minor: minorOf(type), undeclared });
    }),
    ...service.callbacks.flatMap((callback, index) => [
      ...(callback.methods.length === 0
        ? at(['callbacks', index, 'methods'], ['this callback has no method', 'Give it one under methods.'])
        : []),
      ...methodProblems(callback.methods, ['callbacks', index], () => ({ scope, minor: minorOf(callback) })),
    ]),
    ...methodProblems(service.methods, [], (method) => ({ scope, minor: minorOf(method), takesCallback: true })),
  ];
  return problems.map((problem) => ({ ...problem, path: [...path, ...problem.path] }));
}

// The compilers and the loader each derive file names from it, and agree only on such names.
function packageFault(name: string): Fault | undefined {
  const stem = snake(name);
  if (!/^(?=.{2,26}$)[a-z][a-z\d]+(_[a-z][a-z\d]*)*$/.test(stem)) {
    return [
      `the package ohos.hdi.${stem} would not give the file names that HDF looks for`,
      'Use up to 26 characters, in words that start with a letter. The first word needs two characters.',
    ];
  }
  if (!UPSTREAM_NAMES.includes(stem)) return undefined;
  return [
    `OpenHarmony has a package, interface, library or service named for ${stem}`,
    `Use another name, such as board-${name}.`,
  ];
}

function versionProblems(service: Service): KeyProblem[] {
  const { major, minor } = numbersOf(service.version);
  const strays = (['types', 'callbacks', 'methods'] as const).flatMap((key) =>
    service[key].flatMap(({ since }, index) => {
      if (since === undefined || (numbersOf(since).major === major && numbersOf(since).minor <= minor)) return [];
      const help = `Use ${major}.0 to ${service.version}, or change version. A new major version starts afresh.`;
      return at([key, index, 'since'], [`${since} is not among the versions up to ${service.version}`, help]);
    }),
  );
  const added = methodsOf(service).map(minorOf);
  const empty = Array.from({ length: minor + 1 }, (_, each) => each).find((each) => !added.includes(each));
  if (strays.length > 0 || empty === undefined) return strays;
  const help = `A minor version extends the one before. Give a method "since: ${major}.${empty}", or change version.`;
  return at(['methods'], [`version ${major}.${empty} adds no method`, help]);
}

function typeProblems({ members, values }: OwnType, path: KeyPath, use: Use): KeyProblem[] {
  if (members.length > 0 === values.length > 0) {
    const message = `this type has ${members.length > 0 ? 'both members and' : 'neither members nor'} values`;
    return at(path, [message, 'Give members for a struct, or values for an enum.']);
  }
  return [
    ...fieldProblems(members, [...path, 'members'], use),
    ...numbered(values).flatMap(({ value }, index) =>
      value > 0x7fffffff
        ? at([...path, 'values', index, 'name'], [`${value} is too large for an int`, 'Give it a value.'])
        : [],
    ),
  ];
}

function methodProblems(methods: Method[], owner: KeyPath, useOf: (method: Method) => Use): KeyProblem[] {
  return methods.flatMap((method, index) => {
    const path = [...owner, 'methods', index];
    const isOverload = methods.findIndex(({ name }) => name === method.name) < index;
    const overload: Fault = [`${method.name} is declared twice, and HDI has no overloads`, 'Give each its own name.'];
    const reply: Fault = ['a one-way method has no reply to carry [out] parameters', 'Remove its outputs, or oneway.'];
    return [
      ...(isOverload ? at([...path, 'name'], overload) : []),
      ...(method.oneway && method.outputs.length > 0 ? at([...path, 'outputs'], reply) : []),
      ...fieldProblems(method.inputs, [...path, 'inputs'], useOf(method)),
      ...fieldProblems(method.outputs, [...path, 'outputs'], { ...useOf(method), takesCallback: false }),
    ];
  });
}

function fieldProblems(fields: Field[], path: KeyPath, use: Use): KeyProblem[] {
  return fields.flatMap(({ type }, index) => at([...path, index, 'type'], typeFault(type, use)));
}

function typeFault(type: string, use: Use): Fault | undefined {
  const { form, names } = readType(type);
  const fault = names.map((name) => elementFault(name, form === 'single', use)).find(Boolean);
  if (fault || form !== 'map') return fault;
  const [key, value] = names.map((name) => use.scope.get(name)?.sort);
  if (key === 'struct')
    return ["a struct has no order, and cannot be a map's key", 'Use a number, a String or an enum.'];
  if (value !== 'struct' || !use.undeclared) return undefined;
  return [
    'for a map of structs inside a struct, the IDL compilers emit C++ that does not compile',
    'Use a list of structs that hold their keys, or pass the map as a parameter.',
  ];
}

function elementFault(
  name: string,
  isAlone: boolean,
  { scope, minor, takesCallback, undeclared }: Use,
): Fault | undefined {
  if (name === 'FileDescriptor' && !isAlone)
    return ['a FileDescriptor cannot be in a container', 'Put it in a struct.'];
  if (PLAIN.has(name)) return undefined;
  const own = scope.get(name);
  if (!own) return [`"${name}" is not a type of the IDL, or of this service`, typeHelp(name, scope)];
  if (own.sort === 'callback' && !(takesCallback && isAlone)) {
    return [`${name} is a callback interface`, "Pass it by itself, as an input of one of the service's methods."];
  }
  if (own.minor > minor) return [`${name} comes in a later version than this`, 'Change the "since" of one of the two.'];
  if (!undeclared?.includes(name)) return undefined;
  return [`${name} is not declared before this struct`, 'List a type before those that hold it. None can hold itself.'];
}

function typeHelp(name: string, scope: Scope): string {
  if (/[<[].*[<[]|>.*\[/.test(name)) return 'Containers do not nest. Put the inner one in a struct.';
  const known = [...PLAIN.keys(), ...scope.keys()];
  const inCpp = [...PLAIN].find(([, cpp]) => [name, `${name}_t`, `std::${name}`].includes(cpp));
  const meant = inCpp?.[0] ?? nearest(name, known);
  return meant ? `Did you mean "${meant}"?` : `Use one of ${known.join(', ')}; or T[], List<T> or Map<K, V> of them.`;
}
