/** The whole numbers, by the names that a description gives them. */
export const INTEGERS = ['uint8', 'uint16', 'uint32', 'uint64', 'int8', 'int16', 'int32', 'int64'] as const;

/** The type of a value in a command or an event. */
export type FieldType = (typeof INTEGERS)[number] | 'bool' | 'string';

/** The type of a setting. */
export type SettingType = FieldType | 'gpio';

/** A whole number's size and limits. */
export interface Integer {
  bytes: number;
  isSigned: boolean;
  min: bigint;
  max: bigint;
}

/** What is known of a type, if it is a whole number. */
export function integerOf(type: SettingType): Integer | undefined {
  const [, unsigned, digits] = /^(u?)int(\d+)$/.exec(type) ?? [];
  if (digits === undefined) return undefined;
  const values = 2n ** BigInt(digits);
  const min = unsigned ? 0n : -values / 2n;
  return { bytes: Number(digits) / 8, isSigned: !unsigned, min, max: min + values - 1n };
}

/** A number in decimal or hexadecimal. A leading 0 is refused, since it may or may not mean octal. */
export function parseInteger(text: string): bigint | undefined {
  const [, sign, digits] = /^(-?)(0x[\da-f]+|0|[1-9]\d*)$/i.exec(text) ?? [];
  if (digits === undefined) return undefined;
  return sign ? -BigInt(digits) : BigInt(digits);
}

/** A type in C, as it stands before a name. */
export function cType(type: SettingType): string {
  if (type === 'string') return 'const char *';
  if (type === 'bool') return 'bool ';
  return type === 'gpio' ? 'uint16_t ' : `${type}_t `;
}
