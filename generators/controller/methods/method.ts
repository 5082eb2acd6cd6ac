/** One member of a bus's method table. */
export interface Method {
  /** The member as a C declaration, without the first parameter that all of a table's members have. */
  declaration: string;
  /** What to write, or for a complete method what it does. `self` is the driver's own state. */
  note: string;
  /** The statements of a method that needs nothing of the chip. */
  body?: string[];
  /** A condition under which the arguments are refused, where the core does not check them. */
  refuses?: string;
  /** The first parameter and the way from it to `self`, where they are not the table's. */
  handle?: Handle;
}

/** The first parameter of a method, and the expression that gives the driver's state. */
export type Handle = [parameter: string, self: string];

/** A bus's table of methods. */
export interface MethodTable {
  /** Its struct. */
  type: string;
  handle: Handle;
  /** What holds for all of them: who locks, and whether they may sleep. */
  context: string;
  /** What the interrupt handler does for this bus. */
  interrupt: string;
  methods: Method[];
}

/** A method that is left to write. */
export function todo(declaration: string, note: string, refuses?: string): Method {
  return { declaration, note, refuses };
}

/** A method that is complete as generated. */
export function done(declaration: string, note: string, body: string[], refuses?: string): Method {
  return { declaration, note, body, refuses };
}

/** A method for opening or closing, which has no work while the controller runs from Start to Stop. */
export function idle(declaration: string): Method {
  const body = declaration.startsWith('void ') ? [] : ['return HDF_SUCCESS;'];
  return done(declaration, 'Nothing to do, since the controller runs from Start to Stop.', body);
}
