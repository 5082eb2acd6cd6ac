# QEMU's arm64 "virt" machine, with an LED, a driver of its own, and a script that boots it.

format: 1
product: { vendor: qemu, name: qemu_virt }
board: { vendor: qemu, name: virt_arm64 }
soc: { vendor: qemu, name: virt }

cpu: { arch: arm64 }

kernel:
  # The machine needs only the lines below, and QEMU makes the device tree.
  defconfig: none
  config:
    - CONFIG_SERIAL_AMBA_PL011=y
    - CONFIG_SERIAL_AMBA_PL011_CONSOLE=y
    - CONFIG_GPIO_PL061=y
    - CONFIG_RTC_DRV_PL031=y
    - CONFIG_VIRTIO_MENU=y
    - CONFIG_VIRTIO_MMIO=y
    - CONFIG_VIRTIO_BLK=y

boot:
  console: ttyAMA0,115200
  qemu: true
  device: a003e00.virtio_mmio # the machine's first disk

buses:
  gpio: true # the PL061
  rtc: true # the PL031

devices:
  - { kind: led, name: status, gpio: PL061_2 }
  - kind: driver
    name: hello
    settings:
      - { name: greeting, type: string, value: Hello from HCS }
  - { kind: selftest, name: buses }
