import { COLUMNS, fill, INDENT } from '../../lib/columns.js';
import { pascal } from '../../lib/names.js';
import type { Method, MethodTable } from './methods/method.js';

/** A method as C. */
export interface CFunction {
  member: string;
  name: string;
  text: string;
}

/** A C comment that fits the line, at an indent. */
export function comment(text: string, indent = ''): string {
  const line = `${indent}/* ${text} */`;
  if (line.length <= COLUMNS) return line;
  return [`${indent}/*`, fill(text.split(' '), `${indent} * `), `${indent} */`].join('\n');
}

/** A method's result type, member name and parameters. */
export function signature({ declaration, handle }: Method, table: MethodTable) {
  const [, result = '', member = '', rest = ''] = /^(\w+) (\w+)\((.*)\)$/.exec(declaration) ?? [];
  return { result, member, parameters: [(handle ?? table.handle)[0], ...rest.split(', ').filter(Boolean)] };
}

/** The functions of a table. `type` is the struct of the driver's state, and starts their names. */
export function functionsOf(table: MethodTable, type: string): CFunction[] {
  return table.methods.map((method) => {
    const { result, member, parameters } = signature(method, table);
    // Start and Stop are the controller's own, and UART's Init would read like the driver's.
    const name = `${type}${/^(start|stop|Init|Deinit)$/.test(member) ? 'Op' : ''}${pascal(member)}`;
    const words = parameters.map((each, index) => `${each}${index < parameters.length - 1 ? ',' : ')'}`);
    const head = fill(words, `static ${result} ${name}(`, INDENT);
    return { member, name, text: [head, '{', ...statements(method, result, table, type), '}'].join('\n') };
  });
}

function statements({ note, body, refuses, handle }: Method, result: string, table: MethodTable, type: string) {
  const unwritten = 'SocNotWritten(&self->base, __func__);';
  const work = body ??
    {
      void: [`(void)${unwritten}`],
      bool: [`(void)${unwritten}`, 'return false;'],
    }[result] ?? [`return ${unwritten}`];
  const self = `${INDENT}struct ${type} *self = ${(handle ?? table.handle)[1]};`;
  const guard = [`if (${refuses ?? ''}) {`, `${INDENT}return HDF_ERR_INVALID_PARAM;`, '}'];
  const indented = (lines: string[]) => lines.map((line) => `${INDENT}${line}`);
  return [
    ...(work.some((line) => line.includes('self')) ? [self, ''] : []),
    ...(refuses ? indented(guard) : []),
    comment(body ? note : `TODO(port): ${note}`, INDENT),
    ...indented(work),
  ];
}
