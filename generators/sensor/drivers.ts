import type { Contribution, KernelDriver, PortContext } from '../../lib/contribution.js';
import type { KeyPath } from '../../lib/errors.js';
import { pascal, snake, upper } from '../../lib/names.js';
import { FAR } from './samples.js';
import type { Sensor } from './settings.js';
import { TYPES } from './types.js';

const MODEL = 'model/sensor/driver';
const CORE = 'DRIVERS_HDF_BOARD_SENSOR';
const HEADERS = [`framework/${MODEL}/common/include`, `framework/${MODEL}/include`];
// The model calls I2C whatever bus its chips are on.
const MODEL_SYMBOLS = ['DRIVERS_HDF_SENSOR', 'DRIVERS_HDF_PLATFORM_I2C'];

/** The chip's name as it stands in folders and C. */
export const chipOf = ({ chip, name }: Sensor) => snake(chip ?? name);

/** Whether the user has to write how a sample is read. */
const needsCode = ({ data, type }: Sensor) => !data && type !== 'hall' && type !== 'gravity';

/** A folder of the board whose files each come from the template `sensor/<value>`. */
function folder(
  port: PortContext,
  path: KeyPath,
  driver: Omit<KernelDriver, 'owner' | 'sources'>,
  templates: Record<string, string>,
  data: object,
): Contribution[] {
  const sources = Object.keys(templates).filter((file) => file.endsWith('.c'));
  const files = Object.entries(templates).map(([file, template]) =>
    port.board.kernelFile(`drivers/${driver.name}/${file}`, `sensor/${template}`, data),
  );
  return [port.kernelDriver({ ...driver, owner: port.board, sources }, path), { files }];
}

/** What the drivers of all types share. */
export function sharedDriver(port: PortContext, path: KeyPath): Contribution[] {
  const files = ['board_sensor.h', 'board_sensor_bus.c', 'board_sensor_probe.c', 'board_sensor_sample.c'];
  const prompt = "Bus access, probe and samples for the board's sensors";
  const driver = { name: 'sensor', symbol: CORE, prompt, needs: MODEL_SYMBOLS, includes: HEADERS };
  return folder(port, path, driver, Object.fromEntries(files.map((file) => [file, file])), { far: FAR });
}

/** The drivers of one sensor, and the module that its chip's node names. */
export function sensorDrivers(sensor: Sensor, port: PortContext, path: KeyPath) {
  const type = TYPES[sensor.type];
  const { stem } = type;
  const name = `sensor_${stem}`;
  const symbol = `${CORE}_${upper(stem)}`;
  const module = `BOARD_SENSOR_${upper(stem)}`;
  const includes = [...HEADERS, `framework/${MODEL}/${stem}`];
  const hasPins = sensor.type === 'hall' || sensor.type === 'ppg';
  const needs = [`DRIVERS_HDF_SENSOR_${upper(stem)}`, ...(hasPins ? ['DRIVERS_HDF_PLATFORM_GPIO'] : [])];
  const data = { ...type, type: sensor.type, Stem: pascal(stem), module };
  const parts = [
    ...(port.system === 'small' ? unbuiltType(sensor, port, path, includes) : []),
    ...folder(
      port,
      path,
      {
        name,
        symbol,
        prompt: `The board's ${sensor.type} sensor`,
        needs: [CORE, ...needs],
        includes,
        uses: ['sensor'],
      },
      sensor.type === 'hall'
        ? { 'board_hall.c': 'board_hall.c' }
        : { [`board_${stem}.c`]: hasPins ? 'board_ppg.c' : 'board_type.c', [`board_${stem}.h`]: 'board_type.h' },
      data,
    ),
  ];
  if (!needsCode(sensor)) return { module, parts };

  const chip = chipOf(sensor);
  const source = `${stem}_${chip}.c`;
  const own = {
    name: `${name}_${chip}`,
    symbol: `${symbol}_${upper(chip)}`,
    prompt: `The ${upper(chip)} as the board's ${sensor.type} sensor`,
    needs: [symbol],
    includes: HEADERS,
    uses: ['sensor', name],
  };
  const chipModule = `${module}_${upper(chip)}`;
  return {
    module: chipModule,
    parts: [...parts, ...folder(port, path, own, { [source]: 'type_chip.c' }, { ...data, chip, module: chipModule })],
    source: `${port.board.path}/drivers/${own.name}/${source}`,
  };
}

// Its sources suit LiteOS-A, whose Kconfig and BUILD.gn leave them out. The symbol is the one that Linux has.
function unbuiltType({ type }: Sensor, port: PortContext, path: KeyPath, includes: string[]): Contribution[] {
  const { stem, unbuiltOnLiteOs } = TYPES[type];
  if (!unbuiltOnLiteOs) return [];
  const driver = {
    owner: port.board,
    name: `sensor_model_${stem}`,
    symbol: `DRIVERS_HDF_SENSOR_${upper(stem)}`,
    prompt: `Upstream's driver of ${type} sensors`,
    needs: MODEL_SYMBOLS,
    sources: unbuiltOnLiteOs.map((file) => `$HDF_FRAMEWORKS_PATH/${MODEL}/${stem}/${file}`),
    includes,
  };
  return [port.kernelDriver(driver, path)];
}
