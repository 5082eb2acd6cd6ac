import type { Contribution, PortContext } from '../../lib/contribution.js';
import type { KeyPath, KeyProblem } from '../../lib/errors.js';
import { pascal } from '../../lib/names.js';
import { hcsArray } from './layout.js';
import { spell } from './names.js';
import type { Driver, Setting } from './settings.js';
import { cType, integerOf, parseInteger, type SettingType } from './types.js';

/** One value as HCS has it, or why it cannot. */
interface Literal {
  hcs: string;
  /** What the user wrote, where HCS has it otherwise. */
  note?: string;
  claim?: Contribution;
}

const refused = (problem: KeyProblem): Literal => ({ hcs: '0', claim: { problems: [problem] } });

function integerLiteral(text: string, type: SettingType, path: KeyPath): Literal {
  const { min = 0n, max = 0n } = integerOf(type) ?? {};
  const value = parseInteger(text);
  if (value === undefined || value < min || value > max) {
    const help = `Use a whole number from ${String(min)} to ${String(max)}, in decimal with no leading 0 or after 0x. Or change the type.`;
    return refused({ path, message: `${JSON.stringify(text)} is no ${type}`, help });
  }
  // hc-gen stops at 2^63 - 1 and takes a sign only before decimal digits. It stores a negative number in all 64 bits.
  const stored = BigInt.asIntN(64, value);
  if (stored !== value) return { hcs: String(stored), note: text };
  return { hcs: text.startsWith('-') ? String(value) : text.toLowerCase() };
}

function stringLiteral(text: string, { release }: PortContext, path: KeyPath): Literal {
  const [character, called] = release.hcsEscapes ? ['\\', 'a backslash'] : ['"', 'a double quote'];
  if (!text.includes(character)) return { hcs: `"${text.replaceAll('"', '\\"')}"` };
  return refused({ path, message: `HCS in ${release.name} cannot hold ${called}`, help: 'Leave it out.' });
}

function literal(text: string, { name, type }: Setting, driver: Driver, port: PortContext, path: KeyPath): Literal {
  if (type === 'string') return stringLiteral(text, port, path);
  if (type === 'gpio') {
    const pin = /^(0|[1-9]\d{0,4})$/.test(text) && Number(text) <= 32767 ? Number(text) : text;
    const { line, label, claim } = port.claimPin(pin, path, `\`${name}\` of the driver \`${driver.name}\``);
    return { hcs: String(line), note: label === `GPIO ${line}` ? undefined : label, claim };
  }
  if (type !== 'bool') return integerLiteral(text, type, path);
  if (/^(true|false|yes|no|on|off)$/i.test(text)) return { hcs: String(/^(true|yes|on)$/i.test(text)) };
  return refused({ path, message: `${JSON.stringify(text)} is no bool`, help: 'Use true or false.' });
}

/** A driver's settings as HCS attributes, with their pins and their problems. */
export function attributesOf(driver: Driver, port: PortContext, path: KeyPath) {
  return driver.settings.map((setting, index) => {
    const at = [...path, 'settings', index];
    const read = (text: string, ...key: KeyPath) => literal(text, setting, driver, port, [...at, ...key]);
    const literals =
      setting.values?.map((text, place) => read(String(text), 'values', place)) ??
      (setting.value === undefined ? [] : [read(String(setting.value), 'value')]);
    const items = literals.map(({ hcs, note }) => (note ? `${hcs} /* ${note} */` : hcs));
    const name = spell(setting.name).member;
    return {
      name,
      value: setting.values ? hcsArray(name, items) : items.join(''),
      claims: literals.flatMap(({ claim }) => claim ?? []),
    };
  });
}

/** The members of a driver's configuration in C. `texts` are further strings. */
export function configOf(settings: readonly Setting[], texts: readonly string[]) {
  const members = [
    ...settings.map(({ name, type, values }) => ({ member: spell(name).member, type, isList: values !== undefined })),
    ...texts.map((member) => ({ member, type: 'string' as const, isList: false })),
  ].map((each) => ({ ...each, c: cType(each.type), reader: `Read${pascal(each.type)}${each.isList ? 'List' : ''}` }));
  const readers = [...new Map(members.map((each) => [each.reader, each])).values()];
  return { members, readers: readers.map((each) => ({ ...each, misfit: misfit(each.type) })) };
}

// HCS has no types, so a number is read at its widest, and this is true of a `raw` that the type cannot hold.
function misfit(type: SettingType): string | undefined {
  if (type === 'bool') return 'raw > 1';
  if (type.endsWith('64')) return undefined;
  return `${integerOf(type)?.isSigned ? '(int64_t)' : ''}raw != (${cType(type).trim()})raw`;
}
