import type { Component, Contribution } from '../../../lib/contribution.js';
import type { Port } from '../port.js';

const HALS = ['sys_param/BUILD.gn', 'sys_param/hal_sys_param.c', 'token/BUILD.gn', 'token/hal_token.c'];

const PRIVILEGED = ', for a caller whose uid is below KIT_FRAMEWORK_UID_MAX.';
const TOKEN_CALLS = [
  ['HalReadToken', 'char *token', `read the token from secure storage${PRIVILEGED}`],
  ['HalWriteToken', 'const char *token', `write the token to secure storage${PRIVILEGED}`],
  ['HalGetAcKey', 'char *acKey', `copy out the manufacturer's key${PRIVILEGED}`],
  ['HalGetProdId', 'char *productId', "copy out the product's id."],
  ['HalGetProdKey', 'char *productKey', `copy out the product's key${PRIVILEGED}`],
];

/** What every small product needs: a kernel, init with a shell, and HDF. */
export function liteOsProduct(port: Port): Contribution {
  const { product, release, description } = port;
  const file = (name: string) => product.file(name, `liteos/product/${name}`, { tokenCalls: TOKEN_CALLS });
  const components: Component[] = [
    {
      subsystem: 'kernel',
      name: 'liteos_a',
      // The kernel's second build, with make, has a fixed list of the vendors whose drivers it finds.
      features: { liteos_skip_make: true, ...(description.liteos.nonSecure && { tee_enable: true }) },
    },
    { subsystem: 'startup', name: 'init', features: { [release.liteParamFeature]: true } },
    { subsystem: 'hiviewdfx', name: 'hilog_lite' },
    { subsystem: 'hdf', name: 'hdf_core' },
    // It has hc-gen. A small system needs no host for user-mode drivers.
    ...release.toolComponents.filter((name) => name === 'drivers_tools').map((name) => ({ subsystem: 'hdf', name })),
  ];
  return {
    components,
    targets: [`//${product.path}:${product.name}`],
    files: [
      ...['BUILD.gn', 'fs.yml', 'init_configs/BUILD.gn', ...HALS.map((name) => `hals/utils/${name}`)].map(file),
      product.json('init_configs/init.cfg', {
        jobs: [{ name: 'init', cmds: ['start shell'] }],
        services: [
          // The shell of a board under bring-up has every capability, so that it can open the drivers' devices.
          { name: 'shell', path: ['/bin/shell'], uid: 0, gid: 0, once: 0, importance: 0, caps: [0xffffffff] },
        ],
      }),
    ],
    steps: [
      {
        stage: 'system',
        title: 'The product has a serial number and a token store',
        file: `${product.path}/hals/utils/sys_param/hal_sys_param.c`,
        edit: 'read the serial number; if the product is to be attested, fill in `hals/utils/token/hal_token.c` too',
        verify: `hdf status --product ${product.path}`,
        on: 'host',
        expect: 'No mark under `hals`.',
        failure: 'Without a serial number the device has no UDID, and every token call fails.',
      },
    ],
  };
}

/** The keys of `config.json` that only a small system has. */
export function liteOsKeys({ product }: Port): object {
  return {
    kernel_type: 'liteos_a',
    // hb compares this with the board's config.gni as text.
    kernel_version: '3.0.0',
    third_party_dir: '//third_party',
    product_adapter_dir: `//${product.path}/hals`,
  };
}
