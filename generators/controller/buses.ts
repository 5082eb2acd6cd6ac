import type { Bus } from '../../lib/contribution.js';
import type { MethodTable } from './methods/method.js';
import { I2C, I3C, SDIO, SPI, UART } from './methods/serial.js';
import { ADC, DAC, GPIO, PWM, RTC, WATCHDOG } from './methods/signals.js';
import { HDMI, MIPI_CSI } from './methods/video.js';

/** An attribute that a bus's core reads from the HCS node. `id` stands for the controller's number. */
type Attribute = [name: string, value: string, comment?: string];

/** What a driver of a bus's controllers is made of. */
export interface NativeBus {
  table: MethodTable;
  /** The core's header, from `drivers/hdf_core`. */
  header: string;
  /** The members that the driver's state has for the core. */
  members: string[];
  /** The template in `register/` that adds a controller to the core, where it is not named for the bus. */
  registration?: string;
  /** What `count` counts, on a bus that has it. */
  counts?: string;
  /** The call that a first test makes. */
  firstCall: string;
  attributes?: Attribute[];
}

const core = (folder: string, stem = folder) => `framework/support/platform/include/${folder}/${stem}_core.h`;
const unset = (...names: string[]) => names.map((name): Attribute => [name, '0']);

export const BUSES: Record<Bus['name'], NativeBus> = {
  gpio: {
    table: GPIO,
    header: core('gpio'),
    members: ['struct GpioCntlr cntlr'],
    counts: 'lines',
    firstCall: 'GpioRead',
  },
  i2c: { table: I2C, header: core('i2c'), members: ['struct I2cCntlr cntlr'], firstCall: 'I2cTransfer' },
  i3c: { table: I3C, header: core('i3c'), members: ['struct I3cCntlr cntlr'], firstCall: 'I3cTransfer' },
  spi: {
    table: SPI,
    header: core('spi'),
    members: ['struct SpiCntlr *cntlr', 'struct SpiDev *devices'],
    counts: 'chip selects',
    firstCall: 'SpiTransfer',
  },
  uart: { table: UART, header: core('uart'), members: ['struct UartHost *host'], firstCall: 'UartWrite' },
  adc: {
    table: ADC,
    header: core('adc'),
    members: ['struct AdcDevice device'],
    registration: 'converter',
    counts: 'channels',
    firstCall: 'AdcRead',
  },
  dac: {
    table: DAC,
    header: core('dac'),
    members: ['struct DacDevice device'],
    registration: 'converter',
    counts: 'channels',
    firstCall: 'DacWrite',
  },
  pwm: {
    table: PWM,
    header: core('pwm'),
    members: ['struct PwmDev pwm'],
    counts: 'outputs',
    firstCall: 'PwmSetConfig',
  },
  rtc: {
    table: RTC,
    header: core('rtc'),
    members: ['struct RtcHost *host', 'RtcAlarmCallback alarms[RTC_ALARM_INDEX_B + 1]'],
    firstCall: 'RtcReadTime',
  },
  watchdog: {
    table: WATCHDOG,
    header: core('watchdog'),
    members: ['struct WatchdogCntlr wdt'],
    firstCall: 'WatchdogGetTimeout',
  },
  sdio: {
    table: SDIO,
    header: 'framework/model/storage/include/mmc/mmc_corex.h',
    members: ['struct MmcCntlr cntlr'],
    firstCall: 'SdioOpen',
    // The least that the SD specification asks of a host.
    attributes: [
      ['hostId', 'id'],
      ['devType', '2', 'MMC_DEV_SDIO'],
      ['voltDef', '0', 'VOLT_3V3'],
      ['ocrDef', '0x300000', '3.2 V to 3.4 V'],
      ['freqMin', '400000'],
      ['freqDef', '400000', 'while the card is identified'],
      ['freqMax', '25000000'],
      ['caps', '0', 'TODO(port): the bits of union MmcCaps, such as 0x1 for four data lines'],
      ['caps2', '0'],
      ['maxBlkSize', '512'],
      ['maxBlkNum', '1', 'TODO(port): how many blocks a request can move'],
    ],
  },
  hdmi: {
    table: HDMI,
    header: core('hdmi'),
    members: ['struct HdmiCntlr cntlr'],
    firstCall: 'HdmiReadSinkEdid',
    attributes: [
      ['index', 'id'],
      ['cap', '0', 'TODO(port): the bits of union HdmiCap, and below them the rest of struct HdmiCntlrCap'],
      ...unset('maxTmdsClock', 'defTmdsClock', 'maxFrlRate', 'videoTiming', 'quantization', 'colorSpace'),
      ...unset('colorimetry', 'audioIfType', 'audioBitDepth', 'audioSampleRate', 'audioChannels'),
      ...unset('hdrColorimetry', 'hdrUserMode'),
    ],
  },
  'mipi-csi': {
    table: MIPI_CSI,
    header: core('mipi', 'mipi_csi'),
    members: ['struct MipiCsiCntlr *cntlr'],
    firstCall: 'MipiCsiEnableClock',
  },
};
