# iSoftStone's Yangfan: a Rockchip RK3399 with a 32-bit userland on an arm64 kernel.
#
# The hardware facts are those of vendor_isoftstone and device_board_isoftstone at OpenHarmony 4.1.

format: 1
product:
  vendor: isoftstone
  name: yangfan
  inherit: [rich, chipset_common]
  selinux: true
board: { vendor: isoftstone, name: yangfan }
soc: { vendor: rockchip, name: rk3399 }

cpu: { arch: arm64, userland: arm }

kernel:
  # Not in the release's kernel: the checklist says where its source goes.
  dtb: rockchip/rk3399-sapphire-excavator-linux.dtb
  hck: true
  v4l2: true
  uvc: true

boot:
  ramdisk: true
  console: ttyS2,1500000
  # The eMMC controller as that device tree names it. In mainline's it is fe330000.mmc.
  device: fe330000.sdhci
  cmdline: earlycon=uart8250,mmio32,0xff1a0000 coherent_pool=1m
  usb: { controller: fe800000.usb, vendorId: '0x2207' }

# What the device tree enables and Linux leaves free. Its PWM outputs and its SDIO host have Linux drivers on them.
buses:
  gpio: true
  i2c: [0, 1, 4, 7]
  uart: { tty: ttyS, ports: [0] }
  adc:
    - { device: 0, channels: 6 }
  rtc: true
