import fs from 'fs-extra';
import { scratch } from '../helpers.js';

export const PORT = 'vendor/heron/tern';
export const HOSTS = `${PORT}/hdf_config/khdf/device_info/device_info.hcs`;
export const USER_HOSTS = `${PORT}/hdf_config/uhdf/device_info.hcs`;
export const DEFCONFIG = 'device/board/heron/tern/kernel/tern_defconfig';

const node = (name, values) => `${name} :: deviceNode {\n${values.split(/(?<=;) /).join('\n')}\n}`;
const device = (name, ...nodes) =>
  `${name} :: device {\n${nodes.map((each, index) => node(`device${index}`, each)).join('\n')}\n}`;
const host = (name, priority, ...members) =>
  `${name} :: host {\nhostName = "${name}_host";\npriority = ${priority};\n${members.join('\n')}\n}`;

/** Indents by braces. */
function laidOut(text) {
  let depth = 0;
  const lines = text.split('\n').map((line) => {
    if (line.startsWith('}')) depth--;
    return '    '.repeat(line.endsWith('{') ? depth++ : depth) + line;
  });
  return `${lines.join('\n')}\n`;
}

const deviceInfo = (...hosts) =>
  laidOut(`root {
device_info {
match_attr = "hdf_manager";
template host {
hostName = "";
priority = 100;
template device {
template deviceNode {
policy = 0;
priority = 100;
preload = 0;
permission = 0664;
moduleName = "";
serviceName = "";
deviceMatchAttr = "";
}
}
}
${hosts.join('\n')}
}
}`);

const manager = (bus, priority) =>
  `policy = 2; priority = ${priority}; moduleName = "HDF_PLATFORM_${bus}_MANAGER"; serviceName = "HDF_PLATFORM_${bus}_MANAGER";`;
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const MAKEFILE = 'HCS_OBJ := hdf_hcs_hex.o\n\nobj-$(CONFIG_DRIVERS_HDF) += $(HCS_OBJ)\n';

/** A port as people write them: with a test tree, a misnamed subsystem, a key on GPIO 14 and a late sensor type. */
export const handWrittenFiles = () => ({
  'build/version.gni': 'declare_args() {\n  api_version = "23"\n}\n',
  [DEFCONFIG]: ['', '_PLATFORM', '_PLATFORM_GPIO', '_PLATFORM_I2C', '_INPUT', '_SENSOR', '_SENSOR_TEMPERATURE']
    .map((each) => `CONFIG_DRIVERS_HDF${each}=y\n`)
    .join(''),
  'device/board/heron/tern/kernel/build.sh': '# Builds linux-5.10 for arm64.\n',
  [`${PORT}/config.json`]: json({
    product_name: 'tern',
    device_company: 'rockchip',
    device_build_path: 'device/board/heron/tern',
    target_cpu: 'arm',
    type: 'standard',
    version: '3.0',
    board: 'tern',
    subsystems: [
      { subsystem: 'hdf', components: [{ component: 'hdf_core', features: [] }] },
      {
        subsystem: 'communication',
        components: [{ component: 'wifi', features: ['wifi_feature_non_hdf_driver = false'] }],
      },
    ],
  }),
  [`${PORT}/ohos.build`]: json({ parts: { product_tern: { module_list: [] } }, subsystem: 'product_heron' }),
  [`${PORT}/hdf_config/khdf/Makefile`]: MAKEFILE,
  [`${PORT}/hdf_config/khdf/hdf_test/Makefile`]: MAKEFILE,
  [`${PORT}/hdf_config/khdf/hdf_test/hdf.hcs`]: '#include "../hdf.hcs"\n\nroot {\n    module = "test";\n}\n',
  [`${PORT}/hdf_config/khdf/hdf.hcs`]:
    '#include "device_info/device_info.hcs"\n#include "input/input_config.hcs" // the key\n\nroot {\n    module = "tern";\n}\n',
  [`${PORT}/hdf_config/khdf/input/input_config.hcs`]: laidOut(
    'root {\ninput_config {\nkey {\nmatch_attr = "key0";\ngpioNum = 14;\n}\n}\n}',
  ),
  [HOSTS]: deviceInfo(
    host(
      'platform',
      50,
      device('device_gpio', manager('GPIO', 10), 'priority = 15; moduleName = "linux_gpio_adapter";'),
      device('device_i2c', manager('I2C', 50), 'priority = 55; moduleName = "linux_i2c_adapter";'),
    ),
    host(
      'input',
      100,
      device('device_manager', 'policy = 2; moduleName = "HDF_INPUT_MANAGER"; serviceName = "hdf_input_host";'),
      device(
        'device_key',
        'policy = 2; priority = 120; moduleName = "HDF_KEY"; serviceName = "hdf_led_key"; deviceMatchAttr = "key0";',
      ),
    ),
    host(
      'sensor',
      100,
      device('device_manager', 'policy = 2; moduleName = "HDF_SENSOR_MGR_AP"; serviceName = "hdf_sensor_manager_ap";'),
      device(
        'device_temperature',
        'policy = 1; priority = 150; moduleName = "HDF_SENSOR_TEMPERATURE"; serviceName = "own_name";',
      ),
    ),
  ),
  [`${PORT}/hdf_config/uhdf/hdf.hcs`]: '#include "device_info.hcs"\n\nroot {\n    module = "default";\n}\n',
  [USER_HOSTS]: deviceInfo(
    host(
      'riladapter',
      50,
      device('ril_device', 'policy = 2; moduleName = "libril_driver.z.so"; serviceName = "ril_service";'),
    ),
    host(
      'own',
      50,
      device('lamp_device', 'policy = 2; moduleName = "liblamp_driver.z.so"; serviceName = "lamp_service";'),
    ),
  ),
});

/** The sample on the disk, with each file's bytes passed through `restyle`. */
export function handWritten(restyle = (text) => text, files = handWrittenFiles()) {
  const root = scratch();
  for (const [file, text] of Object.entries(files)) fs.outputFileSync(`${root}/${file}`, restyle(text, file), 'latin1');
  return { root, product: `${root}/${PORT}` };
}

/** The same port for LiteOS-A. */
export function liteOsFiles() {
  const files = handWrittenFiles();
  const moved = ['hdf.hcs', 'input/input_config.hcs', 'device_info/device_info.hcs'].map((file) => [
    `${PORT}/hdf_config/${file}`,
    files[`${PORT}/hdf_config/khdf/${file}`],
  ]);
  return {
    ...Object.fromEntries(moved),
    [`${PORT}/config.json`]: json({
      ...JSON.parse(files[`${PORT}/config.json`]),
      type: 'small',
      kernel_type: 'liteos_a',
    }),
    [`${PORT}/ohos.build`]: json({ parts: { product_tern: { module_list: [] } }, subsystem: 'product_tern' }),
    [`${PORT}/hdf_config/BUILD.gn`]: 'group("hdf_config") {\n  # A brace: }\n  deps = [ ":libhdf_config" ]\n}\n',
  };
}
