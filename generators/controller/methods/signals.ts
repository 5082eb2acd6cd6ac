import { done, idle, type MethodTable, todo } from './method.js';

export const GPIO: MethodTable = {
  type: 'GpioMethod',
  handle: ['struct GpioCntlr *cntlr', 'cntlr->priv'],
  context:
    "local counts from the controller's first line. Interrupt handlers call these too, so none may sleep, and the core does not lock the controller: guard a register that lines share with OsalSpinLockIrqSave.",
  interrupt: 'call GpioCntlrIrqCallback(&self->cntlr, local) for each line that is pending',
  methods: [
    idle('int32_t request(uint16_t local)'),
    idle('int32_t release(uint16_t local)'),
    todo('int32_t write(uint16_t local, uint16_t val)', 'drive the line to GPIO_VAL_LOW or GPIO_VAL_HIGH.'),
    todo('int32_t read(uint16_t local, uint16_t *val)', "give the line's level."),
    todo(
      'int32_t setDir(uint16_t local, uint16_t dir)',
      'mux the pin as GPIO, and make it GPIO_DIR_IN or GPIO_DIR_OUT.',
    ),
    todo('int32_t getDir(uint16_t local, uint16_t *dir)', "give the line's direction."),
    done('int32_t toIrq(uint16_t local, uint16_t *irq)', 'A line has no interrupt number of its own.', [
      'return HDF_ERR_NOT_SUPPORT;',
    ]),
    todo(
      'int32_t setIrq(uint16_t local, uint16_t mode)',
      "set the edges or the level that the GPIO_IRQ_TRIGGER bits of mode ask for. Leave the line's interrupt masked.",
    ),
    todo('int32_t unsetIrq(uint16_t local)', "mask the line's interrupt, and clear it if it is pending."),
    todo('int32_t enableIrq(uint16_t local)', "unmask the line's interrupt."),
    todo('int32_t disableIrq(uint16_t local)', "mask the line's interrupt."),
  ],
};

function converter(stem: 'Adc' | 'Dac', declaration: string, note: string): MethodTable {
  return {
    type: `${stem}Method`,
    handle: [`struct ${stem}Device *device`, 'device->priv'],
    context: 'The core holds a spinlock around each method, so none may sleep.',
    interrupt: 'note a finished conversion or an overrun',
    methods: [
      todo(declaration, note, 'channel >= device->chanNum'),
      todo('int32_t start()', 'power the converter up. Each user that opens it calls this.'),
      todo('int32_t stop()', 'power the converter down, once as many users have closed it as opened it.'),
    ],
  };
}

export const ADC = converter(
  'Adc',
  'int32_t read(uint32_t channel, uint32_t *val)',
  'convert the channel, polling with a time-out, and give the raw result.',
);

export const DAC = converter(
  'Dac',
  'int32_t write(uint32_t channel, uint32_t val)',
  'refuse a value beyond the resolution, and put the rest out on the channel.',
);

export const PWM: MethodTable = {
  type: 'PwmMethod',
  handle: ['struct PwmDev *pwm', 'pwm->priv'],
  context:
    'Each output has a state, a Start and a Stop of its own, and self->base.channel tells which it is. Outputs may be set at the same time: guard a register that they share. The first output has the interrupt.',
  interrupt: 'stop an output that has sent its number of periods',
  methods: [
    todo(
      'int32_t setConfig(struct PwmConfig *config)',
      'set the period and the duty, both in nanoseconds, and the polarity, and start or stop the output as status says. A number above 0 is how many periods to send.',
    ),
    idle('int32_t open()'),
    idle('int32_t close()'),
  ],
};

const ALARM = 'enum RtcAlarmIndex alarmIndex';
const NO_ALARM = '(uint32_t)alarmIndex > RTC_ALARM_INDEX_B';

export const RTC: MethodTable = {
  type: 'RtcMethod',
  handle: ['struct RtcHost *host', 'host->data'],
  context: 'The core takes no lock, so guard what takes several accesses.',
  interrupt:
    'for each alarm that is due, have a work item call its entry of self->alarms unless that is NULL. A callback may sleep',
  methods: [
    todo('int32_t ReadTime(struct RtcTime *time)', 'give the date and the time.'),
    todo('int32_t WriteTime(const struct RtcTime *time)', 'set the date and the time.'),
    todo(`int32_t ReadAlarm(${ALARM}, struct RtcTime *time)`, "give the alarm's time.", NO_ALARM),
    todo(`int32_t WriteAlarm(${ALARM}, const struct RtcTime *time)`, "set the alarm's time.", NO_ALARM),
    done(
      `int32_t RegisterAlarmCallback(${ALARM}, RtcAlarmCallback cb)`,
      'Kept for when the alarm goes off.',
      ['self->alarms[alarmIndex] = cb;', 'return HDF_SUCCESS;'],
      NO_ALARM,
    ),
    todo(`int32_t AlarmInterruptEnable(${ALARM}, uint8_t enable)`, "unmask or mask the alarm's interrupt.", NO_ALARM),
    todo('int32_t GetFreq(uint32_t *freq)', 'give the frequency in Hz that the clock is trimmed for.'),
    todo('int32_t SetFreq(uint32_t freq)', 'trim the clock for a crystal of this frequency.'),
    todo('int32_t Reset()', 'put the registers back to their defaults.'),
    todo('int32_t ReadReg(uint8_t usrDefIndex, uint8_t *value)', 'check the index, and read that battery-backed byte.'),
    todo(
      'int32_t WriteReg(uint8_t usrDefIndex, uint8_t value)',
      'check the index, and write that battery-backed byte.',
    ),
  ],
};

export const WATCHDOG: MethodTable = {
  type: 'WatchdogMethod',
  handle: ['struct WatchdogCntlr *wdt', 'wdt->priv'],
  context: 'The core holds a spinlock around all but getPriv and releasePriv, so they may not sleep.',
  interrupt: 'log that the time-out is near',
  methods: [
    todo(
      'int32_t getStatus(int32_t *status)',
      'give WATCHDOG_START or WATCHDOG_STOP. The boot loader may have started it.',
    ),
    todo('int32_t setTimeout(uint32_t seconds)', 'refuse what the counter cannot hold, and load the rest.'),
    todo('int32_t getTimeout(uint32_t *seconds)', 'give the time-out in use.'),
    todo('int32_t start()', 'load the counter, and let it reset the SoC.'),
    todo('int32_t stop()', 'stop the counter, if the hardware allows that.'),
    todo('int32_t feed()', 'reload the counter.'),
    idle('int32_t getPriv()'),
    idle('void releasePriv()'),
  ],
};
