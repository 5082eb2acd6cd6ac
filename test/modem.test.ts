import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RELEASE_NAMES } from '../lib/releases.js';
import { BOARD, filesOf, flat, need, planOf, problemsOf, PRODUCT, put, run, scratch, settings } from './helpers.js';

const modems = (...each) =>
  `devices: ${JSON.stringify(each.map((keys, slot) => ({ kind: 'modem', name: `m${slot}`, ...keys })))}`;
const USB = { tty: '/dev/ttyUSB2' };
const UART = { tty: '/dev/ttyAMA1', interface: 'wwan0', baud: 921600, flowControl: true };

test.for(RELEASE_NAMES)('on %s the product names the library that the board builds', (release) => {
  const files = filesOf(modems(USB), `release=${release}`);
  const param = ['4.1', '5.0'].includes(release) ? 'const.telephony.ril' : 'const.sys.radio';
  const [, library] = /ohos_shared_library\("(.*)"\)/.exec(files[`${BOARD}/modem/BUILD.gn`]);
  expect(files[`${PRODUCT}/etc/param/product_kiosk.para`]).toContain(`\n${param}.vendorlib.path=${library}.z.so\n`);
  expect(files[`${BOARD}/modem/bundle.json`]).toContain(`"//${BOARD}/modem:${library}"`);
});

test('a product on the base list gets the host and every component that it takes', () => {
  const files = filesOf(modems(USB), 'product.inherit=standard_system');
  expect(flat(files[`${PRODUCT}/hdf_config/uhdf/device_info.hcs`])).toMatch(
    /"riladapter_host";.* caps = \["NET_ADMIN"\];.* moduleName = "libril_driver.z.so"; serviceName = "ril_service";/,
  );
  const { subsystems } = JSON.parse(files[`${PRODUCT}/config.json`]);
  expect(subsystems.flatMap(({ components }) => components.map(({ component }) => component))).toEqual(
    expect.arrayContaining(['device_w2_modem', 'ril_adapter', 'drivers_interface_ril', 'drivers_peripheral_ril']),
  );
});

test('modems only add a folder to the board, and it is the same whatever they are', () => {
  const board = (files) => Object.entries(files).filter(([path]) => !path.startsWith(PRODUCT));
  const one = board(filesOf(modems(USB)));
  expect(board(filesOf(modems(UART, { tty: '/dev/ttyACM0', startup: ['AT+X'] })))).toEqual(one);
  expect(one.filter(([path]) => !path.startsWith(`${BOARD}/modem/`))).toEqual(board(filesOf()));
});

test.for([
  ['/dev/ttyUSB2', ['USB_SERIAL', 'USB_SERIAL_OPTION', 'USB_USBNET', 'USB_NET_CDCETHER']],
  ['/dev/ttyACM0', ['USB', 'USB_ACM', 'NETDEVICES', 'USB_NET_CDC_NCM']],
])('%s brings its kernel drivers', ([tty, symbols]) => {
  expect(settings(filesOf(modems({ tty }))[`${PRODUCT}/kernel/configs/modem.config`])).toEqual(
    expect.arrayContaining(symbols.map((symbol) => `CONFIG_${symbol}=y`)),
  );
});

test('only a tty that the system keeps for root gets a ueventd rule', () => {
  const files = filesOf(modems(USB, UART));
  expect(files[`${PRODUCT}/modem/ueventd.config`]).toMatch(
    /\n\[device\]\n\/dev\/ttyAMA1 0660 riladapter_host riladapter_host\n$/,
  );
  expect(files[`${PRODUCT}/ohos.build`]).toContain(`//${PRODUCT}/modem:modem_ueventd`);
  expect(files[`${PRODUCT}/etc/param/product_kiosk.para`]).toContain('const.telephony.slotCount=2\n');
  expect(JSON.stringify(filesOf(modems({ tty: '/dev/ttyS3' })))).not.toMatch(/ueventd|modem\.config/);
});

test.for([
  ['devices.0.tty', {}],
  ['devices.0.tty', { tty: 'ttyUSB2' }],
  ['devices.0.tty', { tty: '/dev/tty"' }],
  ['devices.0.baud', { ...USB, baud: 100000 }],
  ['devices.0.interface', { ...USB, interface: 'a-name-that-is-too-long' }],
  ['devices.0.startup.0', { ...USB, startup: ['AT\rATH'] }],
  ['devices.0.startup.1', { ...USB, startup: ['AT+A=1', '2'] }],
  ['devices.0.startup.0', { ...USB, startup: ['AT+A={cid}'] }],
  ['devices.0.connect.0', { ...USB, connect: ['AT+A={apn}'] }],
  ['devices.0.disconnect.0', { ...USB, disconnect: ['AT+A={cid},{cid}'] }],
  ['devices.1.tty', USB, { ...UART, ...USB }],
  ['devices.1.interface', USB, { tty: '/dev/ttyUSB6' }],
  ['devices.2.kind', USB, UART, { tty: '/dev/ttyS1', interface: 'usb1' }],
])('%s is refused (%#)', ([key, ...each]) => {
  expect(problemsOf(() => planOf(modems(...each)))).toMatchObject([{ key, help: expect.stringMatching(/\.$/) }]);
});

test('each slot gets its own settings, and any command reaches C unchanged', (context) => {
  const noise = fc.string({ unit: fc.constantFrom(...'"\\?/*%\'=(<# ,nx0'), maxLength: 30 });
  const startup = ['AT??/', ...fc.sample(noise, { seed: 1, numRuns: 200 }).map((text) => `AT${text}!`)];
  const cwd = scratch(filesOf(modems(USB, { ...UART, startup })));
  put(cwd, {
    'print.c': `#include <stdio.h>
#include "modem_config.h"
int main(void) {
  const struct ModemConfig *modem;
  for (size_t slot = 0; (modem = ModemConfigOf(slot)) != NULL; slot++) {
    printf("%s %d %d %s\\n", modem->tty.path, modem->tty.speed == B921600, modem->tty.flowControl, modem->interface);
    for (const char *const *command = modem->startup; *command != NULL; command++) puts(*command);
  }
}`,
  });
  const args = ['-trigraphs', '-Wall', '-Wextra', `-I${BOARD}/modem`, 'print.c', `${PRODUCT}/modem/modem_config.c`];
  expect(run(need(context, 'gcc'), args, { cwd })).toMatchObject({ status: 0, output: '' });
  expect(run(`${cwd}/a.out`, []).stdout.trimEnd().split('\n')).toEqual([
    '/dev/ttyUSB2 0 0 usb0',
    '/dev/ttyAMA1 1 1 wwan0',
    ...startup,
  ]);
});

test.for([1, 32])('GN is as gn format leaves it, with names of %i characters', (length, context) => {
  const names = ['product', 'board'].map((key) => `${key}.name=${'n'.repeat(length)}`);
  const files = planOf(modems(UART), ...names).files.filter(({ path }) => path.endsWith('/modem/BUILD.gn'));
  expect(files).toHaveLength(2);
  for (const { content } of files)
    expect(run(need(context, 'gn'), ['format', '--stdin'], { input: content }).output).toBe(content);
});

test.for([
  ['boot: { console: "ttyS2,115200" }', 'boot.console'],
  ['buses: { uart: { ports: [1, 2] } }', 'buses.uart.ports.1'],
])('a modem cannot have the tty of %s', ([keys, owner]) => {
  expect(problemsOf(() => planOf(`${keys}\ndevices: [{ kind: modem, name: m, tty: /dev/ttyS2 }]`))).toMatchObject([
    { key: 'devices.0.tty', message: `/dev/ttyS2 is taken by ${owner}` },
  ]);
});

test('--set takes a command with a comma, in single quotes', () => {
  const files = filesOf(
    'devices: [{ kind: modem, name: lte, tty: /dev/ttyUSB2 }]',
    "devices.lte.startup='AT+OWN=1,2', AT+NEXT",
  );
  expect(flat(Object.values(files).join())).toContain('"AT+OWN=1,2", "AT+NEXT"');
});
