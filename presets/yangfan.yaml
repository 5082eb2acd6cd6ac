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

devices:
  - kind: audio
    name: main
    dai: ff880000.i2s
    codec: es8316
    i2c: { bus: 1, address: 0x11 }
    capture: true
    reset: [0x00=0x03]
    # A 16-bit I2S slave with everything powered and unmuted.
    # prettier-ignore
    init: [
      0x00=0xc0, 0x01=0x7f, 0x02=0x08, 0x03=0x20, 0x04=0x11, 0x05=0x00, 0x06=0x11, 0x07=0x00, 0x08=0x00, # clocks
      0x09=0x04, 0x0a=0x0c, 0x0b=0x0c, # serial port
      0x0c=0xff, 0x0d=0x00, 0x0e=0x3f, 0x0f=0x1f, 0x10=0x11, 0x11=0xfc, 0x12=0x28, # supplies
      0x13=0x00, 0x14=0x88, 0x15=0x00, 0x16=0xbb, 0x17=0x66, 0x18=0x00, 0x19=0x06, 0x1a=0x22, 0x1b=0x03, # output
      0x1c=0x0f, 0x1d=0x00, 0x1e=0x90, 0x1f=0x90, 0x20=0x00, 0x21=0x00, # calibration
      0x22=0x00, 0x23=0x60, 0x24=0x00, 0x25=0x08, 0x26=0x10, 0x27=0x00, # ADC
      0x29=0xcd, 0x2a=0x08, 0x2b=0xa0, 0x2c=0x05, 0x2d=0x06, 0x2e=0x61, # level control
      0x2f=0x00, 0x30=0x10, 0x31=0x20, 0x32=0x00, 0x33=0x1a, 0x34=0x1a, # DAC
    ]
    controls:
      - { name: Main Playback Volume, register: 0x33, rightRegister: 0x34, max: 0xc0, invert: true }
      - { name: Main Capture Volume, register: 0x27, max: 0xc0, invert: true }
      - { name: Playback Mute, register: 0x30, shift: 5 }
      - { name: Capture Mute, register: 0x26, shift: 5 }
      - { name: Mic Left Gain, register: 0x23, shift: 4, max: 10 }
    # The speaker's. Upstream's driver holds the pin low at start, so high is taken to be on.
    amplifier: { gpio: 11 } # GPIO0_B3

  # A SmartPA on the same I2S lines. Upstream's port programs none of its registers: add i2c and init if yours needs it.
  - { kind: audio, name: smartpa, shares: main }

  # Linux's own driver for the chip, TOUCHSCREEN_GT9XX, is switched off.
  - kind: touch
    name: panel
    chip: gt911
    i2c: { bus: 7, address: 0x5d }
    pins: { interrupt: GPIO1_C4, reset: GPIO4_C6, sda: GPIO2_A7, scl: GPIO2_B0 }
    width: 1920
    height: 1080
    # As upstream's driver turns the axes on this board.
    invertX: true
    invertY: true
    powerOn: [interrupt low, reset low, wait 10ms, reset high, wait 60ms, interrupt input]

  - { kind: camera, name: webcam }

  # An AP6275S on SDIO. Its driver, bcmdhd, comes with Rockchip's kernel and not with the release's.
  - kind: wlan
    name: wifi
    firmware: [fw_bcm43752a2_ag.bin, fw_bcm43752a2_ag_apsta.bin, clm_bcm43752a2_ag.blob, nvram_ap6275s.txt]
