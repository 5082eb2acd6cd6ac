import { generate, init } from './command.js';
import { FLAGS } from './flags.js';
import { generatorFor } from './yeoman.js';

/** `yo hdf:board`. The work is that of `hdf init` and `hdf generate`. */
export default generatorFor({
  name: 'board',
  help: `Generates an OpenHarmony board port. With --preset or --from it asks nothing.

  yo hdf:board
  yo hdf:board --preset yangfan --set release=7.0 --out ~/openharmony`,
  flags: FLAGS,
  run: (terminal, options) =>
    options.preset === undefined && options.from === undefined ? init(terminal, options) : generate(terminal, options),
});
