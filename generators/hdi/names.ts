import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { KEYWORDS, words } from '../../lib/keywords.js';
import { pascal } from '../../lib/names.js';
import { fileStem, methodsOf, variableOf } from './model.js';
import type { Field, Method, Service } from './settings.js';

/** The words of either compiler's lexer that one of our names could be. */
export const IDL_KEYWORDS = words(`
  Ashmem CString FileDescriptor FileDescriptorSan List Map NativeBuffer OrderedMap Pointer Set SharedMemQueue String
  String16 U16string boolean byte cacheable callback customMsgOption extends freezecontrol full import in inout
  interface ipccode ipcincapacity ipcoutcapacity lite macrodef macrondef mini oneway out package rawdata sequenceable
  sharedptr sptr uniqueptr`);

// What every interface or proxy has already, from the compilers or from its base classes.
const METHODS = words(`
  AsInterface AsObject AttemptAcquire AttemptIncStrong AttemptIncStrongRef CanPromote CastFrom CastFromTemplate
  CreateWeakRef DecStrongRef DecWeakRef EnableTracker ExtendObjectLifetime Get GetCurrentRemote GetDesc GetDescriptor
  GetRefCounter GetSptrRefCount GetVersion GetWptrRefCount IncStrongRef IncWeakRef IsAttemptAcquireSet
  IsExtendLifeTimeSet IsProxy OnAttemptPromoted OnFirstStrongRef OnLastStrongRef OnLastWeakRef Reconnect RefPtrCallback
  Remote`);

// Classes and functions that the generated code names without their namespace.
const CLASSES = words(`
  BrokerDelegator HdiBase IPCObjectStub IProxyBroker IRemoteBroker IRemoteObject IServiceManager LoadHdiImpl
  MessageOption MessageParcel ObjectCollector ObjectDelegator Parcel PeerHolder ReadFileDescriptor ReadPodArray
  RefBase Str16ToStr8 WriteFileDescriptor WritePodArray`);

// Those of them that the service's own namespace would hide.
const HIDDEN = words('BrokerDelegator LoadHdiImpl MessageOption MessageParcel ObjectDelegator Str16ToStr8');

// What the body of a method uses in a proxy, a stub or the client.
const LOCALS = words('capacity dup enumTmp impl remote');

const LOWER_MACROS = words('alloca errno linux stderr stdin stdout unix');

// The C library's, HDF's and hilog's, by family. Enum values are not scoped, so a macro would replace one.
const UPPER_MACROS = new RegExp(
  `^(${words(`
    NULL EOF WEOF BUFSIZ NAN INFINITY NZERO HUGE_VAL\\w* PAGE_?SIZE CONTAINER_OF OHOS HDI V\\d+_\\d
    (HDF|HDI|CMD|HILOG|LOG|SEEK|EXIT|CLOCK|SCHED|PTHREAD|LC|FD|FP|ATOMIC|STD(IN|OUT|ERR))_\\w+ [RWXF]_OK
    TIME_UTC TIMER_ABSTIME (BIG|LITTLE|PDP)_ENDIAN BYTE_ORDER
    (U?(INT\\w*|LONG|LLONG|SHRT)|[SUW]?CHAR|S?SIZE|PTRDIFF|RAND|PATH|NAME|FILENAME|FOPEN|TMP|LINE|IOV)_(MIN|MAX|BIT|WIDTH)
    E(2BIG|ACCES|AGAIN|ALREADY|BAD[A-Z]+|BUSY|CANCELED|CHILD|COMM|CONN[A-Z]+|DOM|EXIST|FAULT|FBIG|INPROGRESS|INTR|INVAL|IO)
    E(LOOP|NO[A-Z]+|NXIO|OK|OVERFLOW|PERM|PIPE|PROTO|RANGE|REMOTE|RESTART|ROFS|SHUTDOWN|SRCH|STALE|TIME|TIMEDOUT)
    E(ADDR(INUSE|NOTAVAIL)|DEADL(K|OCK)|DQUOT|HOST(DOWN|UNREACH)|ILSEQ|IS(CONN|DIR)|[MN]FILE|MSGSIZE|NAMETOOLONG)
    E(NET(DOWN|RESET|UNREACH)|OPNOTSUPP|REMOTEIO|RFKILL|SPIPE|TXTBSY|WOULDBLOCK|XDEV) PIPE_BUF MAX_PRIORITY_NUM NDEBUG
  `).join('|')})$`,
);

const problem = (path: KeyPath, name: string, reason: string | undefined): KeyProblem[] =>
  reason ? [{ path: [...path, 'name'], message: `${name} is ${reason}`, help: 'Use another name.' }] : [];

/** The names that the IDL compilers refuse, or accept and then turn into C++ that does not compile. */
export function nameProblems(service: Service): KeyProblem[] {
  const title = pascal(service.name);
  const taken = new Map(CLASSES.map((name) => [name, 'a name that the generated C++ uses']));
  const take = (path: KeyPath, name: string, reason: string, names = [name]) => {
    const clash = names.map((each) => taken.get(each)).find(Boolean);
    for (const each of names) taken.set(each, reason);
    return problem(path, name, keywordReason(name) ?? clash);
  };
  const classesOf = (base: string) => [`I${base}`, ...['Proxy', 'Stub', 'Service'].map((end) => base + end)];
  for (const name of [...classesOf(title), `${title}Types`])
    taken.set(name, "the name of one of the service's classes");
  const problems = [
    ...problem([], title, HIDDEN.includes(title) ? taken.get(title) : undefined),
    ...service.callbacks.flatMap(({ name }, index) => {
      const base = name.slice(1);
      return take(['callbacks', index], name, 'the name of a callback', [...classesOf(base), base]);
    }),
    ...service.types.flatMap(({ name, members, values }, index) => [
      ...take(['types', index], name, 'the name of a type'),
      ...fieldProblems(located(members, ['types', index, 'members']), []),
      ...values.flatMap((value, place) => {
        const path = ['types', index, 'values', place];
        if (UPPER_MACROS.test(value.name))
          return problem(path, value.name, "kept for the system's macros and constants");
        return take(path, value.name, `a value of ${name}, and enums share one scope`);
      }),
    ]),
  ];
  return [
    ...problems,
    ...spellingProblems(service, title),
    ...methodProblems(service.methods, [], title, taken),
    ...service.callbacks.flatMap(({ name, methods }, index) =>
      methodProblems(methods, ['callbacks', index], name.slice(1), taken),
    ),
  ];
}

// The compilers put names in capitals: a callback's for its header's guard, and a method's for its constant.
function spellingProblems(service: Service, title: string): KeyProblem[] {
  const owners = new Map<string, string>();
  const claim = (path: KeyPath, name: string, spelling: string, label = name) => {
    const owner = owners.get(spelling) ?? label;
    owners.set(spelling, owner);
    return problem(path, name, owner === label ? undefined : `${spelling} in the generated C++, and so is ${owner}`);
  };
  const interfaces = [
    { base: title, path: [], methods: methodsOf(service) },
    ...service.callbacks.map(({ name, methods }, index) => ({
      base: name.slice(1),
      path: ['callbacks', index],
      methods,
    })),
  ];
  const command = (path: KeyPath, base: string, name: string) =>
    claim(path, name, `CMD_${fileStem(base)}_${fileStem(name)}`.toUpperCase(), `I${base}.${name}`);
  const guards = service.callbacks.flatMap(({ name }, index) => claim(['callbacks', index], name, name.toUpperCase()));
  if (guards.length > 0) return guards;
  for (const { base } of interfaces) command([], base, 'GetVersion');
  return interfaces.flatMap(({ base, path, methods }) =>
    methods.flatMap(({ name }, index) => command([...path, 'methods', index], base, name)),
  );
}

function keywordReason(name: string): string | undefined {
  if (KEYWORDS.includes(name)) return 'a keyword of C or C++';
  if (LOWER_MACROS.includes(name)) return 'a macro of the C library or the compiler';
  return IDL_KEYWORDS.includes(name) ? 'a keyword of the IDL' : undefined;
}

function methodProblems(methods: Method[], owner: KeyPath, base: string, taken: Map<string, string>): KeyProblem[] {
  const locals = [...LOCALS, ...['Data', 'MemSet', 'Option', 'Reply', 'Ret'].map((end) => variableOf(base, end))];
  return methods.flatMap(({ name, inputs, outputs }, index) => {
    const path = [...owner, 'methods', index];
    const inherited = METHODS.includes(name) ? 'a method that every HDI interface or proxy has already' : undefined;
    return [
      ...problem(path, name, inherited ?? keywordReason(name) ?? taken.get(name)),
      ...fieldProblems([...located(inputs, [...path, 'inputs']), ...located(outputs, [...path, 'outputs'])], locals),
    ];
  });
}

const located = (fields: Field[], path: KeyPath) =>
  fields.map((field, index) => ({ ...field, path: [...path, index] }));

// The compilers name their own variables after the parameters and members.
function fieldProblems(fields: ReturnType<typeof located>, locals: string[]): KeyProblem[] {
  const derived = fields.flatMap(({ name, type }) => {
    if (/[<[]/.test(type)) return [`${name}Size`];
    if (type.trim() === 'String') return [`${name}Cp`];
    return /Callback\s*$/.test(type) ? [`${name}Remote`] : [];
  });
  return fields.flatMap(({ name, path }, index) => {
    if (fields.findIndex((each) => each.name === name) < index) return problem(path, name, 'an input too');
    const isLocal = [...locals, ...derived].includes(name) || /^(i|it|key|value)0(Cp)?$/.test(name);
    return problem(path, name, keywordReason(name) ?? (isLocal ? 'a variable of the generated C++' : undefined));
  });
}
