/** An expression, as far as following labels and files needs it. */
export type Expression =
  | { type: 'string'; text: string; start: number }
  | { type: 'name'; name: string }
  | { type: 'list'; items: Expression[] }
  | { type: 'operation'; operator: string; operands: Expression[] }
  | Call
  | { type: 'other' };

export interface Call {
  type: 'call';
  name: string;
  start: number;
  args: Expression[];
  body: Statement[] | undefined;
}

export type Statement =
  | Call
  | { type: 'assign'; name: string; operator: string; value: Expression }
  | { type: 'if'; condition: Expression; then: Statement[]; otherwise: Statement[] };

const TOKEN = /#.*|"(?:\\[^]|[^"\\])*"|\w+|[-+=!<>]=|&&|\|\||\S/g;
// From the loosest binding to the tightest.
const LEVELS = [['||'], ['&&'], ['==', '!='], ['<', '<=', '>', '>='], ['+', '-']];
const LEVEL_OF = new Map(LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level])));
const MOST_NESTING = 100;

class Unreadable extends Error {}

/** The statements of a GN file, or undefined if it is not GN. Saying why is left to gn itself. */
export function parseGn(text: string): Statement[] | undefined {
  const tokens: string[] = [];
  const starts: number[] = [];
  let end = 0;
  // Only blanks stand between two tokens.
  for (const token of text.match(TOKEN) ?? []) {
    const start = text.indexOf(token, end);
    end = start + token.length;
    if (token.startsWith('#')) continue;
    tokens.push(token);
    starts.push(start);
  }
  let at = 0;
  let depth = 0;

  const peek = () => tokens[at];
  const levelAhead = () => LEVEL_OF.get(peek() ?? '') ?? -1;
  const accept = (token: string) => tokens[at] === token && ++at > 0;
  function take(wanted?: string): string {
    const token = tokens[at++];
    if (token === undefined || (wanted !== undefined && token !== wanted)) throw new Unreadable();
    return token;
  }

  function nested<T>(read: () => T): T {
    if (++depth > MOST_NESTING) throw new Unreadable();
    const result = read();
    depth--;
    return result;
  }

  function block(): Statement[] {
    take('{');
    const statements: Statement[] = [];
    while (!accept('}')) statements.push(nested(statement));
    return statements;
  }

  function statement(): Statement {
    if (accept('if')) {
      const condition = operand();
      const then = block();
      return {
        type: 'if',
        condition,
        then,
        otherwise: !accept('else') ? [] : peek() === 'if' ? [nested(statement)] : block(),
      };
    }
    const left = operand();
    if (left.type === 'call') return left;
    const operator = take();
    if (!['=', '+=', '-='].includes(operator)) throw new Unreadable();
    return { type: 'assign', name: left.type === 'name' ? left.name : '', operator, value: expression() };
  }

  function expression(loosest = 0): Expression {
    let left = nested(operand);
    for (let level = levelAhead(); level >= loosest; level = levelAhead()) {
      // Whatever reads a chain goes one call deeper for each operator.
      for (let count = 0; levelAhead() === level; count++) {
        if (count > MOST_NESTING) throw new Unreadable();
        left = { type: 'operation', operator: take(), operands: [left, expression(level + 1)] };
      }
    }
    return left;
  }

  function list(close: string): Expression[] {
    const items: Expression[] = [];
    while (!accept(close)) {
      items.push(expression());
      accept(',');
    }
    return items;
  }

  function operand(): Expression {
    const start = starts[at] ?? 0;
    if (peek() === '{') {
      block();
      return { type: 'other' };
    }
    const token = take();
    if (token.length > 1 && token.startsWith('"')) return { type: 'string', text: token.slice(1, -1), start };
    if (token === '[') return { type: 'list', items: list(']') };
    if (token === '!' || token === '-') return { type: 'operation', operator: token, operands: [nested(operand)] };
    if (token === '(') return list(')')[0] ?? { type: 'other' };
    if (!/^\w/.test(token)) throw new Unreadable();
    if (accept('('))
      return { type: 'call', name: token, start, args: list(')'), body: peek() === '{' ? block() : undefined };
    if (accept('[')) list(']');
    else if (accept('.')) take();
    else return { type: 'name', name: token };
    return { type: 'other' };
  }

  try {
    const statements: Statement[] = [];
    while (peek() !== undefined) statements.push(statement());
    return statements;
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}
