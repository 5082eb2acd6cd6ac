/** The IDL's plain types, and what its compilers make of them in C++. */
export const PLAIN: ReadonlyMap<string, string> = new Map([
  ['boolean', 'bool'],
  ['byte', 'int8_t'],
  ['short', 'int16_t'],
  ['int', 'int32_t'],
  ['long', 'int64_t'],
  ['unsigned char', 'uint8_t'],
  ['unsigned short', 'uint16_t'],
  ['unsigned int', 'uint32_t'],
  ['unsigned long', 'uint64_t'],
  ['float', 'float'],
  ['double', 'double'],
  ['String', 'std::string'],
  ['FileDescriptor', 'int'],
]);

/** A type as the description writes it. `names` holds a map's key and value, or else one name. */
export interface Written {
  form: 'single' | 'array' | 'list' | 'map';
  names: string[];
}

/** What a name from `types` or `callbacks` stands for. */
export interface Declared {
  sort: 'struct' | 'enum' | 'callback';
  /** The minor version that added it. */
  minor: number;
  /** The C++ namespace of that version. */
  space: string;
}

export type Scope = ReadonlyMap<string, Declared>;

const FORMS = [
  ['array', /^([\w ]+)\[ ?\]$/],
  ['list', /^List ?<([\w ]+)>$/],
  ['map', /^Map ?<([\w ]+),([\w ]+)>$/],
] as const;

/** Takes a type apart. Whatever is no container counts as one name. */
export function readType(text: string): Written {
  const tidy = text.trim().replace(/ +/g, ' ');
  for (const [form, pattern] of FORMS) {
    const names = pattern.exec(tidy)?.slice(1);
    if (names) return { form, names: names.map((name) => name.trim()) };
  }
  return { form: 'single', names: [tidy] };
}

/** A type in IDL. */
export function idlType({ form, names }: Written, scope: Scope): string {
  const inner = names
    .map((name) => {
      const sort = scope.get(name)?.sort;
      return sort === 'struct' || sort === 'enum' ? `${sort} ${name}` : name;
    })
    .join(', ');
  return { single: inner, array: `${inner}[]`, list: `List<${inner}>`, map: `Map<${inner}>` }[form];
}

/** A type in C++, as seen from the package's namespace. */
export function cppType({ form, names }: Written, scope: Scope): string {
  const inner = names
    .map((name) => {
      const own = scope.get(name);
      if (!own) return PLAIN.get(name);
      return own.sort === 'callback' ? `sptr<${own.space}::${name}>` : `${own.space}::${name}`;
    })
    .join(', ');
  if (form === 'single') return inner;
  return form === 'map' ? `std::map<${inner}>` : `std::vector<${inner}>`;
}

/** Whether the compilers pass an `[in]` parameter of this type by value. */
export function isByValue({ form, names: [name = ''] }: Written, scope: Scope): boolean {
  return form === 'single' && (PLAIN.has(name) ? name !== 'String' : scope.get(name)?.sort === 'enum');
}
