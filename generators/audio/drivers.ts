import type { Contribution, PortContext } from '../../lib/contribution.js';
import type { KeyPath } from '../../lib/errors.js';
import type { Folder } from '../../lib/folder.js';
import { upper } from '../../lib/names.js';
import { RATES } from './names.js';
import { driverStep } from './steps.js';
import { DRIVER_REGISTER } from './tables.js';

/** A folder of kernel drivers. It depends on a chip's name alone, so cards and products can share it. */
export interface Driver extends Contribution {
  /** The `moduleName` of its nodes. */
  module: string;
}

interface Recipe {
  folder: string;
  module: string;
  prompt: string;
  needs: string[];
  uses?: string[];
  /** Each file's name, and its template's. The last one has the chip-specific work. */
  sources: Record<string, string>;
  chip?: string;
  /** What the checklist calls it, if it has chip-specific work. */
  subject?: string;
}

const INCLUDES = [
  'framework/include/audio',
  ...['common', 'core', 'dispatch', 'sapm'].map((part) => `framework/model/audio/${part}/include`),
];

function driver(port: PortContext, owner: Folder, path: KeyPath, recipe: Recipe): Driver {
  const { folder, module, prompt, needs, uses = [], sources, subject } = recipe;
  const names = Object.keys(sources);
  const { files = [], ...build } = port.kernelDriver(
    {
      owner,
      name: folder,
      symbol: `DRIVERS_HDF_${module}`,
      concern: 'audio',
      prompt,
      needs,
      uses,
      includes: INCLUDES,
      sources: names.filter((name) => name.endsWith('.c')),
    },
    path,
  );
  const data = { ...recipe, driverRegister: DRIVER_REGISTER, rates: RATES };
  return {
    ...build,
    module,
    steps: subject ? [driverStep(subject, `${owner.path}/drivers/${folder}/${names.at(-1) ?? ''}`)] : [],
    files: [
      ...files,
      ...Object.entries(sources).map(([name, template]) =>
        owner.kernelFile(`drivers/${folder}/${name}`, `audio/${template}`, data),
      ),
    ],
  };
}

const same = (...names: string[]) => Object.fromEntries(names.map((name) => [name, name]));

/** What all codecs have in common. By itself it drives a codec that has nothing to program. */
export function plainCodec(port: PortContext, path: KeyPath): Driver {
  return driver(port, port.board, path, {
    folder: 'codec',
    module: 'BOARD_CODEC',
    prompt: "HDF audio codecs, as the product's HCS describes them",
    needs: ['DRIVERS_HDF_AUDIO', 'DRIVERS_HDF_PLATFORM_GPIO', 'DRIVERS_HDF_PLATFORM_I2C'],
    sources: same('board_codec.h', 'codec_config.c', 'codec_registers.c', 'codec_driver.c'),
  });
}

/** The driver of one codec chip, whose name is in snake case. */
export function chipCodec(port: PortContext, path: KeyPath, chip: string): Driver {
  return driver(port, port.board, path, {
    folder: `codec_${chip}`,
    module: `BOARD_CODEC_${upper(chip)}`,
    prompt: `HDF driver for the ${chip} codec`,
    needs: ['DRIVERS_HDF_BOARD_CODEC'],
    uses: ['codec'],
    sources: { [`${chip}_codec.c`]: 'chip_codec.c' },
    subject: `The codec \`${chip}\``,
    chip,
  });
}

/** The same for a DSP. */
export function chipDsp(port: PortContext, path: KeyPath, chip: string): Driver {
  return driver(port, port.board, path, {
    folder: `dsp_${chip}`,
    module: `BOARD_DSP_${upper(chip)}`,
    prompt: `HDF driver for the ${chip} audio DSP`,
    needs: ['DRIVERS_HDF_AUDIO'],
    sources: { [`${chip}_dsp.c`]: 'chip_dsp.c' },
    subject: `The DSP \`${chip}\``,
    chip,
  });
}

/** The CPU DAI and DMA drivers of the SoC's I2S controllers. Their modules end in `_DAI` and `_DMA`. */
export function socI2s(port: PortContext, path: KeyPath): Driver {
  return driver(port, port.soc, path, {
    folder: 'i2s',
    module: 'SOC_I2S',
    prompt: "HDF DAI and DMA drivers for the SoC's I2S controllers",
    needs: ['DRIVERS_HDF_AUDIO', 'DMADEVICES'],
    sources: same('soc_i2s.h', 'i2s_dai.c', 'i2s_dma.c', 'i2s_registers.c'),
    subject: 'The I2S controller',
  });
}
