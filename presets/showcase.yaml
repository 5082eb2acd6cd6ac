# An imaginary board with every bus and every kind of device, to read and to borrow from.

format: 1
release: '6.1'
system: standard

product:
  vendor: example
  name: showcase
  inherit: [rich, chipset_common]
  components:
    - subsystem: communication
      name: wifi
      features: { wifi_feature_non_seperate_p2p: true }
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
  rtc: false # HDF has one RTC, and a controller below is that one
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
      - name: get_storage_config
        parameters: [int index, unsigned int *value]
        data: true

  # The chips and their registers are made up.
  - kind: audio
    name: main
    dai: fe410000.i2s
    codec: ex100
    dsp: exdsp
    i2c: { bus: 1, address: 0x1a }
    capture: true
    formats: [s16, s24]
    rates: [16000, 44100, 48000]
    reset: [0x00=0x80, 0x00=0x00]
    init: [0x01=0x0f, 0x10=0x20, 0x11=0x20]
    controls:
      - { name: Main Playback Volume, register: 0x10, rightRegister: 0x11, max: 0x7f, invert: true }
      - { name: Playback Mute, register: 0x12, shift: 7 }
      - { name: Mic Left Gain, register: 0x13, shift: 4, max: 7 }
    sapm:
      components:
        - { name: DAC1, type: dac, register: 0x20, shift: 0 }
        - { name: Speaker Mix, type: mixer, register: 0x20, shift: 1 }
        - { name: Stereo Mixer, type: mixer, register: 0x20, shift: 2 }
        - { name: SPK1, type: speaker }
        - { name: HPL, type: headphone }
        - { name: MIC1, type: mic }
        - { name: ADC1, type: adc, register: 0x21, shift: 0, invert: true }
      routes:
        - { from: DAC1, to: Speaker Mix, switch: { name: Speaker1 Switch, register: 0x22, shift: 0 } }
        - { from: DAC1, to: Stereo Mixer, switch: { name: Headphone1 Switch, register: 0x22, shift: 1 } }
        - { from: Speaker Mix, to: SPK1 }
        - { from: Stereo Mixer, to: HPL }
        - { from: MIC1, to: ADC1 }
    paths:
      speaker: [Speaker1 Switch]
      headphones: [Headphone1 Switch]

  # A SmartPA: a second codec, on the first card's I2S controller.
  - kind: audio
    name: smartpa
    shares: main
    codec: expa
    i2c: { bus: 1, address: 0x34, valueBytes: 2 }
    amplifier: { gpio: 20 }
    controls:
      - { name: Main Playback Volume, register: 0x06, shift: 8, max: 0xff, invert: true }

  # One chip as two sensors. With data, nothing is left to write.
  - kind: sensor
    name: accel
    type: accelerometer
    chip: bmi160
    i2c: { bus: 1, address: 0x68 }
    id: { register: 0x00, value: 0xd1 }
    init: [0x7e=0xb6, wait 5, 0x40=0x28, wait 1, 0x41=0x03, wait 1]
    enable: [0x7e=0x11, wait 5, check 0x03=0x10 mask 0x30]
    disable: [0x7e=0x10, wait 1]
    data: { register: 0x12, format: s16le, scale: 1/16384 }
    mounting: [-y, x, z]
  - kind: sensor
    name: gyro
    type: gyroscope
    chip: bmi160
    i2c: { bus: 1, address: 0x68 }
    id: { register: 0x00, value: 0xd1 }
    enable: [0x7e=0x15, wait 80]
    disable: [0x7e=0x14, wait 1]
    data: { register: 0x0c, format: s16le, scale: 1/16.4 }
    mounting: [-y, x, z]

  # Its pressure needs a formula, so it gets a driver of its own.
  - kind: sensor
    name: pressure
    type: barometer
    chip: bmp280
    spi: { bus: 0, chipSelect: 0 }
    id: { register: 0xd0, value: 0x58 }
    init: [0xe0=0xb6, wait 5]
    enable: [0xf4=0x27]
    disable: [0xf4=0x24]
    range: 1100

  # A USB camera describes itself. A sensor is known by the driver of its capture node.
  - { kind: camera, name: webcam }
  - kind: camera
    name: rear
    driver: rkisp_v5
    sizes: [1920x1080, 640x480]
    formats: [rgba, jpeg]
    frameRates: [15, 30]
    orientation: 90

  - kind: wlan
    name: wifi
    route: hdf
    firmware: [example/exwlan.bin]
    hdf:
      chip: exwlan
      bus: sdio
      vendorId: '0x1234'
      deviceId: '0x5678'
      sdio: { host: 2 }
      power:
        - { gpio: 21, delay: 5 }
      reset: { gpio: 22, activeLow: true, hold: 20 }

  # A made-up chip, which gets a skeleton. A gt911 would need no code.
  - kind: touch
    name: panel
    chip: extouch
    i2c: { bus: 1, address: 0x41 }
    pins: { interrupt: 96, reset: 97 }
    width: 1280
    height: 800
    swapAxes: true
    invertY: true
    powerOn: [reset low, wait 5ms, reset high, wait 120ms]
    replaces: [TOUCHSCREEN_ILI210X]

  - kind: modem
    name: lte
    tty: /dev/ttyUSB2
    interface: usb0
    # How a context reaches the interface differs between modems. These commands are Quectel's.
    connect: ['AT+QNETDEVCTL=1,{cid}']
    disconnect: ['AT+QNETDEVCTL=0,{cid}']

  # It refuses every face until its matcher is written.
  - { kind: face-auth, name: face, sensorId: 2, matcherId: 7 }

  # The detector of each gesture is left to write.
  - kind: motion
    name: gestures
    gestures: [pick-up, flip, shake, rotation]

  # Drivers of your own. The thermostat calls the fan's commands.
  - kind: driver
    name: fan
    settings:
      - { name: enable-pin, type: gpio, value: 23 }
      - { name: label, type: string, value: Case fan }
      - { name: steps, type: uint8, values: [0, 40, 100] }
    commands:
      - name: set-speed
        inputs: [{ name: percent, type: uint8 }]
      - name: status
        outputs:
          - { name: running, type: bool }
          - { name: label, type: string }
          - { name: history, type: uint16, maxLength: 8 }
    events:
      - name: stalled
        fields: [{ name: rpm }]
  - kind: driver
    name: thermostat
    policy: 1
    uses: [fan]
    settings:
      - { name: lowest, type: int16, value: -20 }

  # With only a name it changes nothing on the board. Each key asks for more.
  - kind: selftest
    name: buses
    gpio:
      - { input: 104, output: 105 }
    i2c:
      - { bus: 1, address: 0x1a, send: [0x01], expect: [0x0f] }
    uart: [{ port: 4 }]
    adc:
      - { device: 1, channel: 1, min: 450, max: 570 }
    rtc: { alarm: true }
    sdio:
      - { host: 2, vendorId: 0x1234, deviceId: 0x5678 }

  # A user-mode service with an interface of its own. Version 1.1 extends 1.0.
  - kind: hdi
    name: scanner
    version: '1.1'
    types:
      - name: Symbology
        doc: A family of bar codes.
        values: [{ name: SYMBOLOGY_EAN13 }, { name: SYMBOLOGY_QR, value: 16, doc: Two-dimensional. }]
      - name: Scan
        doc: One code that was read.
        members:
          - { name: symbology, type: Symbology }
          - { name: payload, type: List<unsigned char>, doc: The decoded bytes. }
      - name: Statistics
        since: '1.1'
        members: [{ name: failures, type: unsigned int }, { name: last, type: Scan }]
    callbacks:
      - name: IScanCallback
        methods:
          - { name: OnScan, doc: Reports a code., oneway: true, inputs: [{ name: scan, type: Scan }] }
    methods:
      - name: Start
        doc: Starts to read codes.
        inputs:
          - { name: wanted, type: List<Symbology>, doc: The families to look for. }
          - { name: listener, type: IScanCallback, doc: Gets each code. }
      - { name: Stop, doc: Stops reading codes. }
      - name: GetStatistics
        doc: Says how reading has gone since the start.
        since: '1.1'
        outputs: [{ name: statistics, type: Statistics }]

  # Controllers that HDF runs itself, beside Linux's and under other numbers. Their addresses are made up.
  - kind: controller
    name: gpio
    bus: gpio
    instances:
      - { id: 2048, base: 0xf8000000, size: 0x100, irq: 200, count: 32 }
      - { id: 2080, base: 0xf8000100, size: 0x100, irq: 201, count: 16 }
  - kind: controller
    name: i2c
    bus: i2c
    instances:
      - { id: 8, base: 0xf8010000, size: 0x1000, irq: 202 }
      - { id: 9, base: 0x3f8011000, size: 0x1000, irq: 203 }
  - { kind: controller, name: i3c, bus: i3c, instances: [{ id: 0, base: 0xf8020000, size: 0x1000, irq: 204 }] }
  - { kind: controller, name: spi, bus: spi, instances: [{ id: 4, base: 0xf8030000, size: 0x1000, count: 2 }] }
  - { kind: controller, name: uart, bus: uart, instances: [{ id: 10, base: 0xf8040000, size: 0x1000, irq: 205 }] }
  - { kind: controller, name: adc, bus: adc, instances: [{ id: 1, base: 0xf8050000, size: 0x1000, count: 8 }] }
  - { kind: controller, name: dac, bus: dac, instances: [{ id: 0, base: 0xf8060000, size: 0x1000, count: 2 }] }
  - { kind: controller, name: pwm, bus: pwm, instances: [{ id: 16, base: 0xf8070000, size: 0x1000, count: 2 }] }
  - { kind: controller, name: rtc, bus: rtc, instances: [{ id: 0, base: 0xf8080000, size: 0x1000, irq: 206 }] }
  - { kind: controller, name: watchdog, bus: watchdog, instances: [{ id: 1, base: 0xf8090000, size: 0x1000 }] }
  - { kind: controller, name: sdio, bus: sdio, instances: [{ id: 1, base: 0xf80a0000, size: 0x1000, irq: 207 }] }
  - { kind: controller, name: hdmi, bus: hdmi, instances: [{ id: 0, base: 0xf80b0000, size: 0x1000, irq: 208 }] }
  - { kind: controller, name: mipi-csi, bus: mipi-csi, instances: [{ id: 0, base: 0xf80c0000, size: 0x1000 }] }

license:
  holder: Example Ltd.
