# BearPi-HM Micro: a small system on an STM32MP157, with an LED.
#
# The hardware facts are those of device_board_bearpi and device_soc_st at OpenHarmony 4.1.

format: 1
system: small
product: { vendor: bearpi, name: bearpi_micro }
board: { vendor: bearpi, name: bearpi_micro }
soc: { vendor: st, name: stm32mp157 }

liteos:
  # TF-A starts the board, and the first 16 MiB of its 256 are left to the boot loaders.
  nonSecure: true
  memory: { base: 0xc1000000, size: 0x0f000000 }
  peripherals: { base: 0x40000000, size: 0x20000000 }
  gic: { distributor: 0xa0021000, cpu: 0xa0022000, interrupts: 288 }
  timerHz: 24000000
  console: { uart: 4, base: 0x40010000, irq: 84 }
  config:
    - LOSCFG_BOOTENV_ADDR=2560

devices:
  # Skeletons for the two controllers that the LED and the shell need.
  - kind: controller
    name: gpio
    bus: gpio
    instances:
      - { id: 0, base: 0x50002000, size: 0x400, count: 16 } # GPIOA
      - { id: 16, base: 0x50003000, size: 0x400, count: 16 } # GPIOB
      - { id: 32, base: 0x50004000, size: 0x400, count: 16 } # GPIOC
      - { id: 48, base: 0x50005000, size: 0x400, count: 16 } # GPIOD
      - { id: 64, base: 0x50006000, size: 0x400, count: 16 } # GPIOE
      - { id: 80, base: 0x50007000, size: 0x400, count: 16 } # GPIOF
      - { id: 96, base: 0x50008000, size: 0x400, count: 16 } # GPIOG
      - { id: 112, base: 0x50009000, size: 0x400, count: 16 } # GPIOH
      - { id: 128, base: 0x5000a000, size: 0x400, count: 16 } # GPIOI
      - { id: 144, base: 0x5000b000, size: 0x400, count: 16 } # GPIOJ
      - { id: 160, base: 0x5000c000, size: 0x400, count: 16 } # GPIOK
  - { kind: controller, name: uart, bus: uart, instances: [{ id: 4, base: 0x40010000, size: 0x400, irq: 84 }] }

  - { kind: led, name: status, gpio: PA13, service: hdf_led }
