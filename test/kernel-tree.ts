import { BOARD, need, planOf, PRODUCT, put, run, written } from './helpers.js';

// A kernel of a few files with a real Kconfig, for the script's own logic. docs/verification.md has the real kernel.

export const SOURCE = 'kernel/linux/linux-6.6';
export const COPY = 'out/kernel/src_tmp/linux-6.6';
export const CONFIG = 'out/kernel/OBJ/linux-6.6/.config';
export const LAYERS = 'kernel/linux/config/linux-6.6';

export const bool = (symbol, parent) =>
  `config ${symbol}\n\tbool "${symbol}"\n${parent ? `\tdepends on ${parent}\n` : ''}`;
const UART_COUNTS = ['NR', 'RUNTIME']
  .map((each) => `config SERIAL_8250_${each}_UARTS\n\tint "n"\n\tdefault 4\n`)
  .join('');
export const patchAdding = (file, line) => `--- /dev/null\n+++ b/${file}\n@@ -0,0 +1 @@\n+${line}\n`;

export function tree(context, extra = '', files = {}) {
  for (const tool of ['make', 'patch']) need(context, tool);
  const plan = planOf(extra);
  const root = written(plan);
  const wanted = plan.files
    .filter(({ path }) => path.endsWith('.config') && !path.endsWith('custom.config'))
    .flatMap(({ content }) => [...content.matchAll(/^(?:# )?CONFIG_(\w+)/gm)].map(([, symbol]) => symbol))
    .filter((symbol) => !symbol.includes('BOARD_') && symbol !== 'LSM');
  const symbols = [
    ...new Set([...wanted, 'PARENT', 'FORCED', 'DRIVERS_HDF_PLATFORM_PWM', 'STANDARD', 'SECURITY_SELINUX_DEVELOP']),
  ];
  const linkerScript = 'SECTIONS\n{\n\tINIT_DATA_SECTION(16)\n\t.exit.data : { }\n}\n';
  put(root, {
    [`${SOURCE}/Makefile`]: `VERSION = 6
PATCHLEVEL = 6
olddefconfig:
\tcd $(O) && srctree=$(CURDIR) ${need(context, 'kconfig-conf')} --olddefconfig Kconfig
Image zImage:
\tmkdir -p $(O)/arch/$(ARCH)/boot && echo $(ARCH) $(PRODUCT_PATH) >$(O)/arch/$(ARCH)/boot/$@
\techo the kernel is made
%.dtb:
\tinstall -D arch/$(ARCH)/boot/dts/$*.dts $(O)/arch/$(ARCH)/boot/dts/$@
`,
    [`${SOURCE}/Kconfig`]: `${symbols.map((symbol) => bool(symbol)).join('')}${bool('CHILD', 'PARENT')}${UART_COUNTS}config LSM\n\tstring "LSM"\nsource "drivers/Kconfig"\n`,
    [`${SOURCE}/drivers/Kconfig`]: '',
    [`${SOURCE}/drivers/Makefile`]: '',
    [`${SOURCE}/scripts/kconfig/merge_config.sh`]: `exec ${need(context, 'kconfig-merge')} "$@"\n`,
    ...Object.fromEntries(
      [
        ['arm', 'multi_v7_defconfig'],
        ['arm64', 'defconfig'],
        ['riscv', 'defconfig'],
      ].flatMap(([arch, defconfig]) => [
        [`${SOURCE}/arch/${arch}/kernel/vmlinux.lds.S`, linkerScript],
        [`${SOURCE}/arch/${arch}/configs/${defconfig}`, '# CONFIG_STANDARD is not set\n'],
      ]),
    ),
    [`${LAYERS}/type/standard_defconfig`]: 'CONFIG_STANDARD=y\nCONFIG_SECURITY_SELINUX_DEVELOP=y\n',
    [`${LAYERS}/base_defconfig`]: 'CONFIG_FORCED=y\nCONFIG_DRIVERS_HDF_PLATFORM_PWM=y\n',
    'drivers/hdf_core/adapter/khdf/linux/patch_hdf.sh':
      'cd "$2" && patch -p1 -i "$3/$4_patch/hdf.patch" && mkdir -p drivers/hdf/khdf && touch drivers/hdf/khdf/Kconfig &&\n' +
      'cp -r "$1/third_party/bounds_checking_function" .\n',
    'third_party/bounds_checking_function/include/securec.h': '#include <stdarg.h>\n',
    'third_party/FreeBSD/sys/dev/evdev/README': '',
    ...files,
  });
  const build = (...args) =>
    run(`${root}/${BOARD}/kernel/build_kernel.sh`, ['--product', PRODUCT, ...args], { cwd: root });
  return { root, build };
}
