import { pascal, snake } from '../../lib/names.js';
import type { Field, Method, OwnType, Service } from './settings.js';
import { cppType, type Declared, idlType, isByValue, readType, type Scope } from './types.js';

// The compilers refuse an interface without a method.
const STARTER: Method = {
  name: 'GetStatus',
  doc: 'Reads the state of the device.',
  oneway: false,
  inputs: [],
  outputs: [{ name: 'status', type: 'int', doc: 'The state, as the device reports it.' }],
};

/** The two numbers of a version. What names none is in the first minor version. */
export function numbersOf(version = '0.0'): { major: number; minor: number } {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return { major, minor };
}

/** The minor version that added something. */
export const minorOf = ({ since }: { since?: string | undefined }) => numbersOf(since).minor;

/** The process that a service runs in. */
export const hostOf = ({ name, host }: Service) => host ?? `${snake(name)}_host`;

/** The methods of a service, of which it has at least one. */
export const methodsOf = ({ methods }: Service) => (methods.length > 0 ? methods : [STARTER]);

/** The stem of the C++ files that the compilers make of an IDL file: `IFanCallback` gives `ifan_callback`. */
export function fileStem(name: string): string {
  return name.replace(/(?<=..)[A-Z]/g, '_$&').toLowerCase();
}

/** A variable that the compilers name after an interface, and that no parameter can therefore be named. */
export function variableOf(base: string, suffix: string): string {
  return base.replace(/^./, (letter) => letter.toLowerCase()) + suffix;
}

/** A service's own types and callbacks. */
export function scopeOf({ version, types, callbacks }: Service): Scope {
  const entry = (each: { name: string; since?: string | undefined }, sort: Declared['sort']) =>
    [each.name, { sort, minor: minorOf(each), space: `V${numbersOf(version).major}_${minorOf(each)}` }] as const;
  return new Map([
    ...types.map((each) => entry(each, each.values.length > 0 ? 'enum' : 'struct')),
    ...callbacks.map((each) => entry(each, 'callback')),
  ]);
}

/** An enum's values, each with its number. */
export function numbered(values: OwnType['values']) {
  let next = 0;
  return values.map((each) => {
    const value = each.value ?? next;
    next = value + 1;
    return { ...each, value };
  });
}

function fieldOf({ name, type, doc }: Field, scope: Scope) {
  const written = readType(type);
  const [first = ''] = written.names;
  return {
    name,
    doc,
    idl: idlType(written, scope),
    cpp: cppType(written, scope),
    uses: written.names,
    isByValue: isByValue(written, scope),
    isFile: first === 'FileDescriptor',
    /** The class that the client and the test implement it with. */
    listener: scope.get(first)?.sort === 'callback' ? listenerOf(first) : undefined,
  };
}

const listenerOf = (callback: string) => callback.slice(1);

function methodOf(method: Method, scope: Scope) {
  const inputs = method.inputs.map((each) => ({ ...fieldOf(each, scope), direction: 'in' }));
  const outputs = method.outputs.map((each) => ({ ...fieldOf(each, scope), direction: 'out' }));
  const parameters = [...inputs, ...outputs];
  return {
    ...method,
    minor: minorOf(method),
    inputs,
    outputs,
    parameters,
    listeners: inputs.filter(({ listener }) => listener),
    arguments: parameters.map(({ name }) => name),
    idl: parameters.map(({ direction, idl, name }) => `[${direction}] ${idl} ${name}`),
    cpp: [
      ...inputs.map(({ cpp, name, isByValue }) => (isByValue ? `${cpp} ${name}` : `const ${cpp} &${name}`)),
      ...outputs.map(({ cpp, name }) => `${cpp} &${name}`),
    ],
  };
}

/** Everything that the templates say of a service. */
export function modelOf(service: Service) {
  const [stem, title, scope] = [snake(service.name), pascal(service.name), scopeOf(service)];
  const { major, minor: newest } = numbersOf(service.version);
  const packageOf = (minor: number) => `ohos.hdi.${stem}.v${major}_${minor}`;
  const importsOf = (fields: { uses: string[] }[]) => {
    const files = fields.flatMap(({ uses }) =>
      uses.flatMap((name) => {
        const own = scope.get(name);
        return own ? [`${packageOf(own.minor)}.${own.sort === 'callback' ? name : `${title}Types`}`] : [];
      }),
    );
    return [...new Set(files)].sort();
  };
  const methods = methodsOf(service).map((each) => methodOf(each, scope));
  const types = service.types.map((each) => ({
    ...each,
    minor: minorOf(each),
    members: each.members.map((member) => fieldOf(member, scope)),
    values: numbered(each.values),
  }));
  const callbacks = service.callbacks.map((each) => ({
    ...each,
    minor: minorOf(each),
    listener: listenerOf(each.name),
    header: `v${major}_${minorOf(each)}/${fileStem(each.name)}.h`,
    methods: each.methods.map((method) => methodOf(method, scope)),
  }));
  const versions = Array.from({ length: newest + 1 }, (_, minor) => {
    const added = <T extends { minor: number }>(all: T[]) => all.filter((each) => each.minor === minor);
    return {
      minor,
      number: `${major}.${minor}`,
      folder: `v${major}_${minor}`,
      space: `V${major}_${minor}`,
      package: packageOf(minor),
      methods: added(methods),
      types: added(types),
      callbacks: added(callbacks),
    };
  });
  return {
    stem,
    title,
    result: variableOf(title, 'Ret'),
    major,
    newest,
    methods,
    types,
    callbacks,
    versions,
    importsOf,
  };
}

export type Model = ReturnType<typeof modelOf>;
