// One bundle, since an interview can start from a device tree, and an import is tried by planning it.
export { generate, init } from '../generators/board/command.js';
export { importCommand } from '../generators/board/import/command.js';
