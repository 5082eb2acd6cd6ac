import type { Contribution, PortContext } from '../../lib/contribution.js';
import type { KeyPath } from '../../lib/errors.js';
import type { Folder } from '../../lib/folder.js';
import { enable } from '../../lib/kconfig.js';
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
  /** Each file's name, and its template's. The last one has the chip-specific work. */
  sources: Record<string, string>;
  chip?: string;
  /** What the checklist calls it, if it has chip-specific work. */
  subject?: string;
}

function driver(owner: Folder, path: KeyPath, recipe: Recipe): Driver {
  const { folder, module, needs, sources, subject } = recipe;
  const names = Object.keys(sources);
  const objects = names.filter((name) => name.endsWith('.c')).map((name) => name.replace(/c$/, 'o'));
  const data = { ...recipe, objects, driverRegister: DRIVER_REGISTER, rates: RATES };
  return {
    module,
    steps: subject ? [driverStep(subject, `${owner.path}/drivers/${folder}/${names.at(-1) ?? ''}`)] : [],
    files: Object.entries({ Kconfig: 'Kconfig', Makefile: 'Makefile', ...sources }).map(([name, template]) =>
      owner.kernelFile(`drivers/${folder}/${name}`, `audio/${template}`, data),
    ),
    symbols: enable('audio', path, ...needs, `DRIVERS_HDF_${module}`),
  };
}

const same = (...names: string[]) => Object.fromEntries(names.map((name) => [name, name]));

/** What all codecs have in common. By itself it drives a codec that has nothing to program. */
export function plainCodec({ board }: PortContext, path: KeyPath): Driver {
  return driver(board, path, {
    folder: 'codec',
    module: 'BOARD_CODEC',
    prompt: "HDF audio codecs, as the product's HCS describes them",
    needs: ['DRIVERS_HDF_AUDIO', 'DRIVERS_HDF_PLATFORM_GPIO', 'DRIVERS_HDF_PLATFORM_I2C'],
    sources: same('board_codec.h', 'codec_config.c', 'codec_registers.c', 'codec_driver.c'),
  });
}

/** The driver of one codec chip, whose name is in snake case. */
export function chipCodec({ board }: PortContext, path: KeyPath, chip: string): Driver {
  return driver(board, path, {
    folder: `codec_${chip}`,
    module: `BOARD_CODEC_${upper(chip)}`,
    prompt: `HDF driver for the ${chip} codec`,
    needs: ['DRIVERS_HDF_BOARD_CODEC'],
    sources: { [`${chip}_codec.c`]: 'chip_codec.c' },
    subject: `The codec \`${chip}\``,
    chip,
  });
}

/** The same for a DSP. */
export function chipDsp({ board }: PortContext, path: KeyPath, chip: string): Driver {
  return driver(board, path, {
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
export function socI2s({ soc }: PortContext, path: KeyPath): Driver {
  return driver(soc, path, {
    folder: 'i2s',
    module: 'SOC_I2S',
    prompt: "HDF DAI and DMA drivers for the SoC's I2S controllers",
    needs: ['DRIVERS_HDF_AUDIO', 'DMADEVICES'],
    sources: same('soc_i2s.h', 'i2s_dai.c', 'i2s_dma.c', 'i2s_registers.c'),
    subject: 'The I2S controller',
  });
}
