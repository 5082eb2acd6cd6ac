import { done, idle, type Handle, type MethodTable, todo } from './method.js';

const NO_MESSAGES = 'msgs == NULL || count <= 0';
const WAKE = 'wake the transfer that waits for it';

export const I2C: MethodTable = {
  type: 'I2cMethod',
  handle: ['struct I2cCntlr *cntlr', 'cntlr->priv'],
  context: "The core holds the bus's mutex around a transfer, which may sleep.",
  interrupt: WAKE,
  methods: [
    todo(
      'int32_t transfer(struct I2cMsg *msgs, int16_t count)',
      'send the messages with a repeated start between them and a stop after the last, reading where flags has I2C_FLAG_READ. Give up after a time-out. Return the number of messages that were transferred, or a negative error.',
      NO_MESSAGES,
    ),
  ],
};

const I3C_DEVICE: Handle = ['struct I3cDevice *dev', 'dev->cntlr->priv'];

export const I3C: MethodTable = {
  type: 'I3cMethod',
  handle: ['struct I3cCntlr *cntlr', 'cntlr->priv'],
  context:
    'The core holds a spinlock around each method, so none may sleep. It knows the devices on the bus only through I3cDeviceAdd: call that after assigning an address, and outside a method.',
  interrupt:
    'for an in-band interrupt, have a thread read the payload into dev->ibi->data and call I3cCntlrIbiCallback(dev), which allocates memory',
  methods: [
    todo(
      'int32_t sendCccCmd(struct I3cCccCmd *ccc)',
      'send the common command code to all devices, or to its targets.',
    ),
    todo('int32_t Transfer(struct I3cMsg *msgs, int16_t count)', 'transfer the messages as private I3C transfers.'),
    todo('int32_t i2cTransfer(struct I3cMsg *msgs, int16_t count)', 'transfer the messages with I2C timing.'),
    todo('int32_t setConfig(struct I3cConfig *config)', 'set the bus mode and the clock rates.'),
    todo('int32_t getConfig(struct I3cConfig *config)', 'fill in the bus mode and the clock rates in use.'),
    { ...todo('int32_t requestIbi()', "accept the device's in-band interrupts."), handle: I3C_DEVICE },
    { ...todo('void freeIbi()', "refuse the device's in-band interrupts again."), handle: I3C_DEVICE },
  ],
};

const NO_SELECT = 'cntlr->curCs >= cntlr->numCs';

export const SPI: MethodTable = {
  type: 'SpiCntlrMethod',
  handle: ['struct SpiCntlr *cntlr', 'cntlr->priv'],
  context: "The core holds the bus's mutex around each method, which may sleep. cntlr->curCs is the chip select.",
  interrupt: WAKE,
  methods: [
    done(
      'int32_t GetCfg(struct SpiCfg *cfg)',
      'Each chip select has settings of its own.',
      ['*cfg = self->devices[cntlr->curCs].cfg;', 'return HDF_SUCCESS;'],
      `cfg == NULL || ${NO_SELECT}`,
    ),
    todo(
      'int32_t SetCfg(struct SpiCfg *cfg)',
      'refuse a mode, word size or speed that the controller lacks, and keep the rest in self->devices[cntlr->curCs].cfg.',
      `cfg == NULL || ${NO_SELECT}`,
    ),
    todo(
      'int32_t Transfer(struct SpiMsg *msg, uint32_t count)',
      'apply self->devices[cntlr->curCs].cfg, and for each message select the chip, shift len bytes out of wbuf and into rbuf, either of which may be NULL, wait delayUs, and deselect the chip unless keepCs is set. Return HDF_SUCCESS.',
      `msg == NULL || count == 0 || ${NO_SELECT}`,
    ),
    { ...idle('int32_t Open()'), refuses: NO_SELECT },
    idle('int32_t Close()'),
  ],
};

export const UART: MethodTable = {
  type: 'UartHostMethod',
  handle: ['struct UartHost *host', 'host->priv'],
  context:
    'The core lets one user open a port, and takes no lock: Read and Write may run at once, and may sleep. The console of LiteOS-A needs Init, Read and Write.',
  interrupt: 'move what was received to a ring buffer, and wake Read and pollEvent',
  methods: [
    todo('int32_t Init()', 'the port is being opened. Set its speed and format, and unmask the receive interrupt.'),
    todo('int32_t Deinit()', 'the port is being closed. Let the transmitter drain, and mask its interrupts.'),
    todo(
      'int32_t Read(uint8_t *data, uint32_t size)',
      'copy up to size received bytes, waiting for the first in blocking mode. Return how many.',
      'data == NULL',
    ),
    todo('int32_t Write(uint8_t *data, uint32_t size)', 'send all the bytes. Return HDF_SUCCESS.', 'data == NULL'),
    todo('int32_t GetBaud(uint32_t *baudRate)', 'give the speed in use.', 'baudRate == NULL'),
    todo('int32_t SetBaud(uint32_t baudRate)', 'set the divider for this speed.', 'baudRate == 0'),
    todo('int32_t GetAttribute(struct UartAttribute *attribute)', 'give the format in use.', 'attribute == NULL'),
    todo(
      'int32_t SetAttribute(struct UartAttribute *attribute)',
      'set the data bits, parity, stop bits, flow control and FIFOs.',
      'attribute == NULL',
    ),
    todo('int32_t SetTransMode(enum UartTransMode mode)', 'make Read blocking or not, or turn DMA on or off.'),
    todo(
      'int32_t pollEvent(void *filep, void *table)',
      "only LiteOS-A calls this. Pass the port's wait queue to poll_wait, and return POLLIN | POLLRDNORM if there is something to read, and 0 if not.",
    ),
  ],
};

export const SDIO: MethodTable = {
  type: 'MmcCntlrOps',
  handle: ['struct MmcCntlr *cntlr', 'cntlr->priv'],
  context: 'The core finds the card and speaks the protocol. It calls these from threads, so they may sleep.',
  interrupt: `${WAKE}. For the card's own interrupt, mask that and call MmcCntlrNotifySdioIrqThread(&self->cntlr)`,
  methods: [
    todo(
      'int32_t request(struct MmcCmd *cmd)',
      'send the command, read its response into cmd->resp, move cmd->data if there is any, and set the returnError of both.',
    ),
    todo('int32_t setClock(uint32_t clock)', "set the card's clock to at most this many Hz. 0 stops it."),
    todo('int32_t setPowerMode(enum MmcPowerMode mode)', "switch the card's supply."),
    todo('int32_t setBusWidth(enum MmcBusWidth width)', 'set the number of data lines.'),
    todo('int32_t setBusTiming(enum MmcBusTiming timing)', 'set the sampling and drive phases for this speed mode.'),
    todo('int32_t setSdioIrq(bool enable)', "unmask or mask the card's interrupt."),
    todo('int32_t hardwareReset()', "pulse the card's reset line. It is called only if caps has hardwareReset."),
    todo('int32_t systemInit()', 'reset the controller. The core looks for no card until this succeeds.'),
    done('int32_t setEnhanceStrobe(bool enable)', 'Only eMMC has a strobe.', [
      'return enable ? HDF_ERR_NOT_SUPPORT : HDF_SUCCESS;',
    ]),
    todo('int32_t switchVoltage(enum MmcVolt volt)', 'set the signal voltage.'),
    done('bool devReadOnly()', 'An SDIO card has no write protection.', ['return false;']),
    todo('bool devPlugged()', 'tell whether a card is there: always, if it is soldered on.'),
    todo('bool devBusy()', 'tell whether the card holds DAT0 low.'),
    todo('int32_t tune(uint32_t cmdCode)', 'find the sampling point with this command. Only UHS modes need it.'),
    done('int32_t rescanSdioDev()', 'SdioOpen calls this, so a card is found when its driver has powered it.', [
      'return MmcCntlrAddSdioRescanMsgToQueue(cntlr);',
    ]),
  ],
};
