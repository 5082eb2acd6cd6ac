import { decode, type Place, type TextFile } from '../text.js';
import { type Call, type Expression, parseGn, type Statement } from './parser.js';

/** A string, and where it was written. */
export interface Written {
  text: string;
  place: Place;
}

/** Undefined is a value that only a real build knows. A list holds the entries that it has in every build. */
export type GnValue = Written | Written[] | boolean | undefined;

export type Variables = Map<string, GnValue>;

export interface Target {
  kind: string;
  /** Empty if the target is declared only in some builds. */
  variables: Variables;
  /** The labels that it depends on in any build. Undefined if only a build knows them. */
  possibleDeps: Written[] | undefined;
}

/** The variables that hold a target's dependencies. */
export const DEPS = ['deps', 'public_deps', 'data_deps'];

/** What a GN file declares in every build, whatever its arguments. */
export interface GnFile {
  variables: Variables;
  targets: Map<string, Target>;
  /** Whether a name could not be worked out, or the file could not be read. */
  hasUnknownTargets: boolean;
}

const NOT_TARGETS = new Set(['template', 'set_defaults', 'toolchain', 'pool']);
const LONGEST = 10_000;

/** Runs a GN file as far as it can be without a build. `importer` gives the variables of an imported file. */
export function evaluateGn(file: TextFile, given: Variables, importer: (path: Written) => Variables): GnFile {
  const statements = parseGn(file.raw);
  const result: GnFile = { variables: new Map(given), targets: new Map(), hasUnknownTargets: !statements };

  function run(each: Statement[], scope: Variables, isCertain: boolean): void {
    for (const statement of each) {
      if (statement.type === 'call') call(statement, scope, isCertain);
      else if (statement.type === 'if') {
        const condition = value(statement.condition, scope);
        if (condition !== false) run(statement.then, scope, isCertain && condition === true);
        if (condition !== true) run(statement.otherwise, scope, isCertain && condition === false);
      } else {
        const { name, operator } = statement;
        const [old, right] = [scope.get(name), value(statement.value, scope)];
        if (isCertain) scope.set(name, operator === '=' ? right : operate(operator.charAt(0), old, right));
        else if (operator !== '+=' || !Array.isArray(old)) scope.set(name, undefined);
      }
    }
  }

  function call({ name: kind, args, body }: Call, scope: Variables, isCertain: boolean): void {
    const first = args[0] && value(args[0], scope);
    if (kind === 'import' && isText(first) && isCertain) for (const entry of importer(first)) scope.set(...entry);
    if (!body || NOT_TARGETS.has(kind)) return;
    // A build argument can be given any value.
    if (kind === 'declare_args' || kind === 'foreach') run(body, scope, false);
    else if (isText(first)) {
      const variables: Variables = new Map(isCertain ? scope : []);
      if (isCertain) run(body, variables, true);
      // Each branch of a condition may declare a target of this name.
      const possibleDeps = result.targets.has(first.text) ? undefined : depsIn(body, isCertain ? variables : scope);
      result.targets.set(first.text, { kind, variables, possibleDeps });
    } else result.hasUnknownTargets = true;
  }

  function depsIn(body: Statement[], scope: Variables): Written[] | undefined {
    const found = body.flatMap((statement): GnValue[] => {
      if (statement.type === 'if') return [depsIn([...statement.then, ...statement.otherwise], scope)];
      if (statement.type === 'call')
        return statement.body || statement.name === 'forward_variables_from' ? [undefined] : [];
      if (!DEPS.includes(statement.name)) return [];
      return statement.value.type === 'list' ? statement.value.items.map((item) => value(item, scope)) : [undefined];
    });
    return found.includes(undefined) ? undefined : found.flatMap(stringsOf);
  }

  function value(expression: Expression, scope: Variables): GnValue {
    switch (expression.type) {
      case 'string': {
        const { text, start } = expression;
        return interpolate({ text: decode(text), place: file.at(start, start + text.length + 2) }, scope);
      }
      case 'name':
        return expression.name === 'true' || (expression.name === 'false' ? false : scope.get(expression.name));
      case 'list':
        return expression.items.map((item) => value(item, scope)).filter(isText);
      case 'operation': {
        const [left, right] = expression.operands.map((operand) => value(operand, scope));
        return operate(expression.operator, left, right);
      }
      default:
        return undefined;
    }
  }

  run(statements ?? [], result.variables, true);
  return result;
}

/** A string with its `$name` and `${name}` filled in, if they are all known. */
export function interpolate({ text, place }: Written, scope: Variables): Written | undefined {
  if (!/[$\\]/.test(text) && text.length <= LONGEST) return { text, place };
  const filled = text.replace(/\$(?:\{(\w+)\}|(\w+))/g, (whole, braced?: string, bare?: string) => {
    const held = scope.get(braced ?? bare ?? '');
    return isText(held) ? held.text : whole;
  });
  return /[$\\]/.test(filled) || filled.length > LONGEST ? undefined : { text: filled, place };
}

/** The strings of a value that is one string or a list. */
export function stringsOf(value: GnValue): Written[] {
  return Array.isArray(value) ? value : isText(value) ? [value] : [];
}

function isText(value: GnValue): value is Written {
  return typeof value === 'object' && !Array.isArray(value);
}

function operate(operator: string, left: GnValue, right: GnValue): GnValue {
  const [a, b] = [left, right].map((side) => (isText(side) ? side.text : Array.isArray(side) ? undefined : side));
  switch (operator) {
    case '!':
      return typeof a === 'boolean' ? !a : undefined;
    case '&&':
      return a === false || b === false ? false : (a === true && b === true) || undefined;
    case '||':
      return a === true || b === true || (a === false && b === false ? false : undefined);
    case '==':
    case '!=':
      return a === undefined || b === undefined ? undefined : (a === b) === (operator === '==');
    case '+':
      if (isText(left) && isText(right)) return interpolate({ ...right, text: left.text + right.text }, new Map());
      return Array.isArray(left) || Array.isArray(right)
        ? [...new Set([left, right].flatMap((side) => (Array.isArray(side) ? side : [])))]
        : undefined;
    default:
      return undefined;
  }
}
