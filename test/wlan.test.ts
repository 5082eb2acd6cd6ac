import { describe, expect, test } from 'vitest';
import { BOARD, filesOf, flat, planOf, problemsOf, PRODUCT, settings } from './helpers.js';

const chips = (...each) => `devices:\n${each.map((keys, n) => `  - { kind: wlan, name: w${n}, ${keys} }\n`).join('')}`;
const model = (keys = 'bus: usb') => `route: hdf, hdf: { vendorId: 0x2d0, deviceId: 0xa9bf, ${keys} }`;
const SDIO = 'bus: sdio, sdio: { host: 1 }';

const symbolsOf = (files) => settings(files[`${PRODUCT}/kernel/configs/wlan.config`]);
const featuresOf = (files) =>
  JSON.parse(files[`${PRODUCT}/config.json`]).subsystems.flatMap(({ components }) =>
    components.flatMap(({ features }) => features),
  );
const servicesOf = (files) =>
  [...files[`${PRODUCT}/hdf_config/uhdf/device_info.hcs`].matchAll(/"(wlan|chip|wpa|hostapd)_(\w+)"/g)].map(
    ([, name, rest]) => (rest === 'host' ? `${name}_host` : name),
  );

describe('nl80211', () => {
  test("gives the stack, the driver's symbols and the features, and nothing of HDF's model", () => {
    const files = filesOf(chips('symbols: [WLAN_VENDOR_BROADCOM, CONFIG_BRCMFMAC]'));
    expect(symbolsOf(files)).toEqual(
      expect.arrayContaining(['CFG80211', 'NETDEVICES', 'WLAN', 'BRCMFMAC'].map((name) => `CONFIG_${name}=y`)),
    );
    expect(featuresOf(files)).toEqual(
      expect.arrayContaining(['wifi_feature_non_hdf_driver = true', 'wpa_supplicant_driver_nl80211 = true']),
    );
    expect(Object.values(files).join()).not.toContain('HDF_WIFI');
  });

  test.for([
    ['4.1', ['wlan', 'wpa', 'hostapd'], undefined],
    ['5.0', ['wlan', 'wpa_host', 'wpa', 'hostapd_host', 'hostapd'], 'wifi_feature_with_hdi_chip_supported = false'],
    [
      '6.1',
      ['wlan', 'chip', 'wpa_host', 'wpa', 'hostapd_host', 'hostapd'],
      'drivers_peripheral_wlan_feature_vendor = default',
    ],
  ])('on %s the services are %j', ([release, services, feature]) => {
    const files = filesOf(chips('route: nl80211'), `release=${release}`);
    expect(servicesOf(files)).toEqual(services);
    expect(featuresOf(files).filter((each) => /chip_supported|feature_vendor/.test(each))).toEqual(
      feature ? [feature] : [],
    );
  });

  test('firmware is installed where the kernel is told to look, once for two chips', () => {
    const files = filesOf(chips('firmware: [brcm/a.bin, b.txt]', 'firmware: [b.txt]'));
    const gn = flat(files[`${PRODUCT}/hals/wlan/BUILD.gn`]);
    expect(gn).toContain(`source = "//${BOARD}/firmware/brcm/a.bin" relative_install_dir = "firmware/brcm"`);
    expect(gn.match(/b\.txt" relative_install_dir = "firmware"/g)).toHaveLength(1);
    expect(files[`${PRODUCT}/hals/wlan/wlan_firmware.cfg`]).toContain(
      'firmware_class/parameters/path /vendor/etc/firmware',
    );
    expect(files[`${PRODUCT}/ohos.build`]).toContain('hals/wlan:wlan_firmware');
  });

  test('embedded firmware goes into the kernel instead', () => {
    const files = filesOf(chips('firmware: [a.bin, x/b.bin], embedFirmware: true'));
    expect(symbolsOf(files)).toEqual(
      expect.arrayContaining([
        'CONFIG_EXTRA_FIRMWARE="a.bin x/b.bin"',
        `CONFIG_EXTRA_FIRMWARE_DIR="../../../../${BOARD}/firmware"`,
      ]),
    );
    expect(files).not.toHaveProperty([`${PRODUCT}/hals/wlan/BUILD.gn`]);
  });
});

describe('hdf', () => {
  test("the node's service, the HCS driverName and the factory have one name", () => {
    const files = filesOf(chips(model('bus: usb, chip: ab-1')));
    const khdf = `${PRODUCT}/hdf_config/khdf`;
    expect(flat(files[`${khdf}/device_info/device_info.hcs`])).toContain(
      'policy = 0; priority = 100; preload = 2; moduleName = "BOARD_WLAN_AB_1"; serviceName = "ab_1";',
    );
    expect(flat(files[`${khdf}/wifi/wlan_chip_ab_1.hcs`])).toContain(
      'driverName = "ab_1"; bus { vendorId = 0x02d0; deviceId = [0xa9bf]; }',
    );
    expect(files[`${BOARD}/drivers/wlan_ab_1/board_wlan.h`]).toContain('#define BOARD_WLAN_NAME "ab_1"');
    expect(featuresOf(files)).toContain('wpa_supplicant_driver_nl80211 = false');
  });

  test('pins reach the HCS with their levels, and an absent one is not managed', () => {
    const pins = 'power: [{ gpio: GPIO1_A0, delay: 5 }], reset: { gpio: 33, activeLow: true, hold: 255, settle: 7 }';
    const hcs = filesOf(chips(model(`${SDIO}, ${pins}`)))[`${PRODUCT}/hdf_config/khdf/wifi/wlan_platform.hcs`];
    expect(flat(hcs.replace(/\/\*.*?\*\//g, ''))).toContain(
      flat(`powers { power0 { powerType = 1; gpioId = 32; activeLevel = 1; powerSeqDelay = 5; }
        power1 { powerType = 0; gpioId = 0; activeLevel = 1; powerSeqDelay = 0; } }
        reset { resetType = 1; gpioId = 33; activeLevel = 0; resetHoldTime = 255; } bootUpTimeOut = 7;
        bus { busEnable = 0; busType = 0; busIdx = 1; funcNum = [1]; timeout = 1000; blockSize = 512; }`),
    );
  });

  test.for([
    [SDIO, 'SDIO', 1],
    ['bus: usb', 'USB', 0],
  ])('with %s the core gets that bus, and HdfWlanConfigSDIO only if it links against it', ([keys, bus, count]) => {
    const files = filesOf(chips(model(keys)));
    expect(symbolsOf(files).filter((line) => line.startsWith('CONFIG_DRIVERS_HDF_WLAN_'))).toEqual([
      `CONFIG_DRIVERS_HDF_WLAN_${bus}=y`,
    ]);
    expect(symbolsOf(files)).toContain('CONFIG_DRIVERS_HDF_NETWORK=y');
    expect(Object.values(files).filter((text) => /^int32_t HdfWlanConfigSDIO\(/m.test(text))).toHaveLength(count);
  });

  test('no adapter is warned of, since the board has the shims', () => {
    expect(planOf(chips(model(SDIO))).warnings).toEqual([]);
  });
});

test.for([
  [['route: hdf'], '0.hdf', 'needs to know the chip'],
  [[model().replace('route: hdf, ', '')], '0.hdf', 'only the hdf route'],
  [[model('bus: sdio')], '0.hdf.sdio.host', 'required'],
  [[model('bus: usb, sdio: { host: 0 }')], '0.hdf.sdio', 'on USB'],
  [[model('bus: usb, chip: abcdefghij')], '0.hdf.chip', 'keeps 9 characters'],
  [[model('bus: usb, chip: hdfwifi')], '0.hdf.chip', 'the service hdfwifi is taken'],
  [[model('bus: usb, reset: { gpio: 1, settle: 300 }')], '0.hdf.reset.settle', '300 is not allowed'],
  [[model('bus: usb, reset: { gpio: 1, hold: 256 }')], '0.hdf.reset.hold', '256 is not allowed'],
  [[model('bus: usb, power: [{ gpio: 1, delay: 256 }]')], '0.hdf.power.0.delay', '256 is not allowed'],
  [[model('bus: usb, power: [{ gpio: 1 }, { gpio: 2 }, { gpio: 3 }]')], '0.hdf.power', 'this list'],
  [[model('bus: usb, power: [{ gpio: 1 }], reset: { gpio: 1 }')], '0.hdf.reset.gpio', 'is taken'],
  [[model().replace('0x2d0', '0x10000')], '0.hdf.vendorId', 'is not allowed'],
  [[model().replace('0x2d0', '8179')], '0.hdf.vendorId', 'is not allowed'],
  [['symbols: [CONFIG_]'], '0.symbols.0', 'is not allowed'],
  [['route: nl80211', model()], '1.route', 'serves one chip'],
  [['symbols: [CONFIG_X=y]'], '0.symbols.0', 'not allowed'],
  [['firmware: [../x.bin]'], '0.firmware.0', 'not allowed'],
])('%j is refused at %s', ([each, key, message]) => {
  expect(problemsOf(() => planOf(chips(...each)))).toMatchObject([
    { key: `devices.${key}`, message: expect.stringContaining(message) },
  ]);
});

test('a second chip on the hdf route is refused', () => {
  expect(problemsOf(() => planOf(chips(model(), model())))).toContainEqual(
    expect.objectContaining({ key: 'devices.1.route', message: expect.stringContaining('serves one chip') }),
  );
});

test("a chip on a native SDIO controller is refused, since its driver looks for Linux's host", () => {
  const devices = `devices:
  - { kind: controller, name: sdio, bus: sdio, instances: [{ id: 1, base: 0x10000000, size: 0x1000 }] }
  - { kind: wlan, name: w, route: hdf, hdf: { bus: sdio, vendorId: 0x1, deviceId: 0x2, sdio: { host: 1 } } }`;
  expect(problemsOf(() => planOf(devices))).toMatchObject([{ key: 'devices.1.hdf.sdio.host' }]);
});
