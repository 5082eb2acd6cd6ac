import * as z from 'zod';
import { type Contribution, defineKind, type Host } from '../../lib/contribution.js';
import { switchPin, text } from '../../lib/description/values.js';
import { isUpstreamService, snake } from '../../lib/names.js';
import { DESCRIPTION } from '../../lib/tree.js';
import { findLeds } from './find.js';

// After platform_host, which brings up GPIO.
const HOST: Host = { mode: 'khdf', name: 'led_host', priority: 100 };
const MODULE = 'BOARD_LED';

export const led = defineKind({
  name: 'led',
  summary: 'An LED on a GPIO line: a complete kernel driver, and a command that switches it.',
  example: { name: 'status', gpio: 77 },
  settings: z.object({
    ...switchPin('the LED', 'lit'),
    service: text(/^[a-z]\w{0,47}$/, 'Use up to 48 letters, digits and "_", starting with a lower-case letter.')
      .refine((name) => !isUpstreamService(name), "Use a name that none of OpenHarmony's own services has.")
      .optional()
      .meta({ description: 'The service name. The default is `hdf_led_<name>`.' }),
  }),
  find: findLeds,

  contribute(device, port, path): Contribution[] {
    const { board, product } = port;
    const name = snake(device.name);
    const service = device.service ?? `hdf_led_${name}`;
    const match = `board_led_${name}`;
    const { line, label, claim } = port.claimPin(device.gpio, [...path, 'gpio'], `LED \`${device.name}\``);
    const { command, build } = port.client('led', 'led_ctl');
    return [
      claim,
      build,
      // One driver serves every LED of the board.
      port.kernelDriver(
        {
          owner: board,
          name: 'led',
          symbol: `DRIVERS_HDF_${MODULE}`,
          prompt: "HDF driver for the board's LEDs",
          needs: ['DRIVERS_HDF_PLATFORM_GPIO'],
          sources: ['led_driver.c'],
        },
        path,
      ),
      port.kernelHcs(`led/${name}_config.hcs`, 'led/led_config.hcs', { ...device, name, match, line, label }).hcs,
      {
        files: [
          board.kernelFile('drivers/led/led_driver.c', 'led/led_driver.c', { module: MODULE }),
          board.kernelFile('drivers/led/led_commands.h', 'led/led_commands.h'),
          board.file('drivers/led/client/led_ctl.c', 'led/led_ctl.c'),
        ],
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
        claims: [{ what: `the service ${service}`, path: [...path, device.service ? 'service' : 'name'] }],
        steps: [
          {
            stage: 'devices',
            title: `The LED \`${device.name}\` switches`,
            file: `${product.path}/${DESCRIPTION}`,
            edit: 'check its `gpio` and `activeLow` against the schematic',
            verify: `${command} ${service} on`,
            on: 'board',
            expect: '`on`, and a lit LED.',
            failure: `With no such service, no GPIO driver runs line ${line}. If the LED stays dark, the pin is muxed to another function${port.system === 'small' ? '' : ", or Linux's `gpio-leds` drives it too"}.`,
          },
        ],
      },
    ];
  },
});
