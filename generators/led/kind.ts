import * as z from 'zod';
import { type Contribution, defineKind, type Host } from '../../lib/contribution.js';
import { switchPin, text } from '../../lib/description/values.js';
import { enable } from '../../lib/kconfig.js';
import { snake } from '../../lib/names.js';
import { DESCRIPTION } from '../../lib/tree.js';

// After platform_host, which brings up GPIO.
const HOST: Host = { mode: 'khdf', name: 'led_host', priority: 100 };
const FOLDER = 'drivers/led';
const MODULE = 'BOARD_LED';

export const led = defineKind({
  name: 'led',
  summary: 'An LED on a GPIO line: a complete kernel driver, and a command that switches it.',
  settings: z.object({
    ...switchPin('the LED', 'lit'),
    service: text(
      /^(?!dev_mgr$)[a-z]\w{0,47}$/,
      'Use up to 48 letters, digits and "_", starting with a lower-case letter, and not dev_mgr.',
    )
      .optional()
      .meta({ description: 'The service name. The default is `hdf_led_<name>`.' }),
  }),

  contribute(device, port, path): Contribution[] {
    const { board, product } = port;
    const name = snake(device.name);
    const service = device.service ?? `hdf_led_${name}`;
    const match = `board_led_${name}`;
    const config = `led/${name}_config.hcs`;
    const { line, label, claim } = port.claimPin(device.gpio, [...path, 'gpio'], `LED \`${device.name}\``);
    return [
      claim,
      {
        files: [
          // One driver serves every LED of the board.
          ...['Kconfig', 'Makefile', 'led_driver.c'].map((file) =>
            board.kernelFile(`${FOLDER}/${file}`, `led/${file}`, { module: MODULE }),
          ),
          board.kernelFile(`${FOLDER}/led_commands.h`, 'led/led_commands.h'),
          ...['BUILD.gn', 'led_ctl.c'].map((file) => board.file(`${FOLDER}/${file}`, `led/${file}`)),
          product.file(`hdf_config/khdf/${config}`, 'led/led_config.hcs', { ...device, name, match, line, label }),
        ],
        includes: [{ mode: 'khdf', file: config }],
        nodes: [
          {
            host: HOST,
            device: name,
            policy: 2,
            priority: 100,
            moduleName: MODULE,
            serviceName: service,
            deviceMatchAttr: match,
            buses: ['GPIO'],
          },
        ],
        symbols: enable('drivers', path, 'DRIVERS_HDF_PLATFORM_GPIO', `DRIVERS_HDF_${MODULE}`),
        targets: [`//${board.path}/${FOLDER}:led_ctl`],
        claims: [{ what: `the service ${service}`, path: [...path, device.service ? 'service' : 'name'] }],
        steps: [
          {
            stage: 'devices',
            title: `The LED \`${device.name}\` switches`,
            file: `${product.path}/${DESCRIPTION}`,
            edit: 'check its `gpio` and `activeLow` against the schematic',
            verify: `/vendor/bin/led_ctl ${service} on`,
            on: 'board',
            expect: '`on`, and a lit LED.',
            failure: `With no such service, Linux has no line ${line}. If the LED stays dark, the pin is muxed to another function, or Linux's \`gpio-leds\` drives it too.`,
          },
        ],
      },
    ];
  },
});
