/** What is known of a kernel driver without reading it again. */
export interface Driver {
  readsConfig: boolean;
  /** The kernel symbols that build it, without `CONFIG_` or `LOSCFG_`. */
  symbols: string[];
  /** The functions of the framework that its source names, as far as the rules care. */
  calls: string[];
}

const SENSORS = {
  ACCEL: 'BMI160 MIC6200 MXC6655XA',
  ALS: 'BH1745 BH1750 MN7991X',
  BAROMETER: 'BMP180',
  GRAVITY: '',
  GYRO: 'BMI160 MIC6200',
  HALL: 'AK8789',
  HUMIDITY: 'AHT20 SHT30',
  MAGNETIC: 'LSM303 MMC5617',
  PEDOMETER: 'BMI160',
  PPG: 'CS1262',
  PROXIMITY: 'APDS9960 MN7991X',
  TEMPERATURE: 'AHT20 SHT30',
};

// Rows of symbols after DRIVERS_HDF_, the modules that do without a configuration, and those that read theirs.
const TABLE: [symbols: string, plain: string, configured?: string][] = [
  ['PLATFORM_GPIO', 'HDF_PLATFORM_GPIO_MANAGER linux_gpio_adapter'],
  ['PLATFORM_I2C', 'HDF_PLATFORM_I2C_MANAGER linux_i2c_adapter'],
  ['PLATFORM_ADC', 'HDF_PLATFORM_ADC_MANAGER', 'linux_adc_adapter'],
  ['PLATFORM_CLOCK', 'HDF_PLATFORM_CLOCK_MANAGER', 'linux_clock_adapter'],
  ['PLATFORM_REGULATOR', 'HDF_PLATFORM_REGULATOR_MANAGER', 'linux_regulator_adapter'],
  ['PLATFORM_RTC', 'HDF_PLATFORM_RTC'],
  ['PLATFORM_SPI', '', 'HDF_PLATFORM_SPI'],
  ['PLATFORM_UART', '', 'HDF_PLATFORM_UART'],
  ['PLATFORM_PWM', '', 'HDF_PLATFORM_PWM'],
  ['PLATFORM_WATCHDOG', '', 'HDF_PLATFORM_WATCHDOG'],
  ['PLATFORM_MIPI_DSI', 'HDF_MIPI_TX linux_mipi_drm_adapter'],
  ['PLATFORM_MIPI_CSI', 'linux_mipi_csi_adapter'],
  ['STORAGE', '', 'HDF_PLATFORM_EMMC HDF_PLATFORM_SDIO'],
  ['AUDIO', 'HDF_AUDIO_STREAM HDF_AUDIO_CONTROL AUDIO_HDMI_CODEC AUDIO_USB_CODEC AUDIO_USB_DMA', 'HDF_AUDIO'],
  ['WIFI', '', 'HDF_WIFI'],
  ['INPUT', 'HDF_INPUT_MANAGER HDF_HID', 'HDF_TOUCH HDF_KEY HDF_ENCODER HDF_INFRARED EDT_TOUCH_FT5X06'],
  ['INPUT TP_5P5_GT911', '', 'HDF_TOUCH_GT911'],
  ['INPUT TP_2P35_FT6236', '', 'HDF_TOUCH_FT6336'],
  ['INPUT TP_5P43_FT5406', '', 'HDF_TOUCH_FT5406'],
  ['DISP', 'HDF_DISP HDF_BL HDF_DRMPANEL HI351XX_DISP', 'PWM_BL LITE_LCDKIT'],
  ['DISP', 'LCD_ICN9700 LCD_ILI9881_ST_5P5 LCD_ILI9881CBOE LCD_ST7789'],
  ['LIGHT', '', 'HDF_LIGHT'],
  ['VIBRATOR', 'HDF_VIBRATOR'],
  ['VIBRATOR VIBRATOR_LINEAR', '', 'HDF_LINEAR_VIBRATOR'],
  ['VIBRATOR VIBRATOR_DRV2605L', '', 'HDF_DRV2605L_VIBRATOR'],
  ['USB_PNP_NOTIFY', 'HDF_USB_PNP_NOTIFY'],
  ['DSOFTBUS', 'HDF_DSOFTBUS'],
  ['SENSOR', 'HDF_SENSOR_MGR_AP'],
  ...Object.entries(SENSORS).flatMap(([type, chips]): typeof TABLE => [
    [`SENSOR SENSOR_${type}`, `HDF_SENSOR_${type}`],
    ...words(chips).map((chip): (typeof TABLE)[0] => [
      `SENSOR SENSOR_${type}_${chip}`,
      '',
      `HDF_SENSOR_${type}_${chip}`,
    ]),
  ]),
  ['', 'HDF_PLATFORM_DAC_MANAGER HDF_PLATFORM_I3C_MANAGER HDF_PLATFORM_PIN_MANAGER HDF_PLATFORM_TIMER_MANAGER'],
  // These have no symbol of their own.
  ['SENSOR', 'HDF_SENSOR_GAS', 'HDF_SENSOR_GAS_BME688 HDF_SENSOR_ACCEL_BMI270 HDF_SENSOR_GYRO_BMI270'],
  ['', 'HDF_KEVENT HDF_USB_NET', 'HDF_CAMERA HDF_ETHERNET HDF_BT'],
  // The USB stack, which is in the kernel on LiteOS-A.
  ['', 'HDF_USB_PNP_MANAGER usbfn usbfn_cdcacm usbfn_cdcecm usbhost_acm usbhost_acm_rawapi usbhost_ecm'],
  ['', 'usb_pnp_sample_driver usb_test_sample_driver usb_nosdkspeed usb_rawapispeed usb_sdkapispeed'],
  // The drivers that hdf_test trees name.
  ['', 'khdf_ut hdf_test_helper sample_driver pm_test_driver uevent_ut_driver dummy_i2c_adapter can_driver_virtual'],
  ['', 'HDF_SENSOR_TEST_DRIVER PLATFORM_TEST_DRIVER PLATFORM_PCIE_VIRTUAL'],
  ['', 'adc clock dac i3c pin pwm regulator spi watchdog'.replace(/\w+/g, 'virtual_$&_driver')],
  ['', 'ADC CAN CLOCK DAC EMMC GPIO HDMI I2C I2S I3C MIPI_CSI MIPI_DSI PCIE'.replace(/\w+/g, 'PLATFORM_$&_TEST')],
  ['', 'PCIE_BUS PIN PWM REGULATOR RTC SDIO SPI TIMER UART WATCHDOG'.replace(/\w+/g, 'PLATFORM_$&_TEST')],
  // The adapters for LiteOS-M chips.
  ['', '', 'HDF_PLATFORM_GPIO HDF_I2C ST_HDF_PLATFORM_PWM'],
  ...Object.entries({
    ASR: 'GPIO',
    BES: 'GPIO I2C PWM SPI UART WATCHDOG',
    ST: 'GPIO SPI UART WATCHDOG',
    W800: 'I2C SPI UART',
    WM: 'GPIO PWM WATCHDOG',
  }).map(([chip, buses]): (typeof TABLE)[0] => ['', '', buses.replace(/\w+/g, `${chip}_$&_MODULE_HDF`)]),
];

const CALLS: Partial<Record<string, string[]>> = {
  linux_i2c_adapter: ['I2cCntlrAdd'],
  linux_adc_adapter: ['AdcDeviceAdd'],
};

/** The kernel drivers of hdf_core and drivers/peripheral in any supported release, by `moduleName`. */
export const UPSTREAM_DRIVERS: ReadonlyMap<string, Driver> = new Map(
  TABLE.flatMap(([names, plain, configured = '']) => {
    const symbols = words(names).map((name) => `DRIVERS_HDF_${name}`);
    const row = (readsConfig: boolean) => (module: string) =>
      [module, { readsConfig, symbols, calls: CALLS[module] ?? [] }] as const;
    return [...words(plain).map(row(false)), ...words(configured).map(row(true))];
  }),
);

function words(text: string): string[] {
  return text.split(' ').filter(Boolean);
}
