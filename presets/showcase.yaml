# An imaginary board with every bus and every kind of device, to read and to borrow from.
#
# On Linux 6.6 this release cannot compile three of the bus adapters, so generating it shows those warnings too.

format: 1
release: '6.1'
system: standard

product:
  vendor: example
  name: showcase
  inherit: [rich, chipset_common]
  components:
    - subsystem: hdf
      name: drivers_peripheral_wlan
      features: { drivers_peripheral_wlan_feature_enable_HDF_NL80211: true }
    - { subsystem: hdf, name: drivers_peripheral_clearplay, exclude: true }
  params:
    const.product.model: Showcase One
board: { vendor: example, name: showboard }
soc: { vendor: rockchip, name: rk3568 }

cpu: { arch: arm64, core: cortex-a55 }

kernel:
  dtb: rockchip/rk3568-showboard.dtb
  hck: true
  v4l2: true
  uvc: true
  config:
    - CONFIG_LOCALVERSION="-showcase"
    - CONFIG_NFC=n

boot:
  console: ttyS2,1500000
  device: fe310000.mmc
  cmdline: earlycon
  # The Linux Foundation's vendor id. A product needs its own.
  usb: { controller: fcc00000.usb, vendorId: '0x1d6b' }

buses:
  gpio: true
  i2c: [0, 1, 3]
  spi:
    - { bus: 0, chipSelects: 2 }
  uart: { tty: ttyS, ports: [3, 4] }
  adc:
    - { device: 0, channels: 4 }
  pwm: [0, 1]
  rtc: true
  watchdog: [0]
  sdio: [2]

devices:
  # Pins are numbers, or names as the SoC's manual spells them.
  - { kind: led, name: status, gpio: GPIO0_B5 }
  - { kind: led, name: alarm, gpio: 14, activeLow: true }

  - kind: hck
    name: storage
    includes: [linux/mmc/card.h]
    hooks:
      - name: mmc_card_quirk
        parameters: [struct mmc_card *card, bool *handled]
      - name: get_boot_config
        parameters: [int index, unsigned int *value]
        data: true

license:
  holder: Example Ltd.
