import { type MethodTable, todo } from './method.js';

const PACKET = 'enum HdmiPacketType infoFrameType';
const BYTES = 'uint8_t *data, uint32_t len';

export const HDMI: MethodTable = {
  type: 'HdmiCntlrOps',
  handle: ['struct HdmiCntlr *cntlr', 'cntlr->priv'],
  context:
    "The core calls these from threads, so they may sleep. Those for CEC, SCDC, FRL, HDCP and HDR are needed only with that bit in the HCS node's cap. Most return nothing, so HdmiOpen and HdmiStart succeed while they are unwritten.",
  interrupt:
    'when the hot-plug line changes, have a work item call HdmiEventHandle(&self->cntlr, event, NULL), which allocates memory, with HDMI_EVENT_HOTPLUG or HDMI_EVENT_HOTUNPLUG',
  methods: [
    todo('void hardWareInit()', 'prepare the transmitter, and unmask the hot-plug interrupt.'),
    todo('void hardWareStatusGet(struct HdmiHardwareStatus *status)', 'fill in the present state of the transmitter.'),
    todo('void controllerReset()', 'reset the transmitter.'),
    todo('bool hotPlugStateGet()', 'tell whether a sink is connected.'),
    todo('bool hotPlugInterruptStateGet()', 'tell whether a hot-plug interrupt is pending.'),
    todo('void lowPowerSet(bool enable)', 'gate or ungate the clocks that an idle link does not need.'),
    todo('void tmdsModeSet(enum HdmiTmdsModeType mode)', 'choose between DVI and HDMI signalling.'),
    todo('int32_t tmdsConfigSet(struct HdmiTmdsConfig mode)', 'set the TMDS clock and the colour depth.'),
    todo(`void infoFrameEnable(${PACKET}, bool enable)`, 'start or stop sending this info frame.'),
    todo(`int32_t infoFrameSend(${PACKET}, ${BYTES})`, 'load the packed info frame, and send it.'),
    todo(`int32_t infoFrameDataSet(uint32_t type, ${BYTES})`, "load an info frame's bytes."),
    todo('int32_t cecMsgSend(struct HdmiCecMsg *msg)', 'send the CEC message.'),
    todo('void audioPathEnable(bool enable)', 'start or stop the audio packets.'),
    todo('void audioPathSet(struct HdmiAudioConfigInfo *config)', 'set the audio input, rate, depth and channels.'),
    todo('void phyOutputEnable(bool enable)', "switch the PHY's outputs."),
    todo('void phyOutputSet(struct HdmiPhyCfg *cfg)', "set the PHY's PLL and drive for these clocks."),
    todo('void blackDataSet(bool enable)', 'send black in place of the picture, or stop doing so.'),
    todo('void videoMuteEnable(bool enable)', 'mute or unmute the video.'),
    todo('void videoPathSet(struct HdmiVideoAttr *attr)', 'set the timing, colour space and quantisation.'),
    todo('void audioMuteEnable(bool enable)', 'mute or unmute the audio.'),
    todo('void avmuteSet(bool enable)', 'set or clear AVMUTE in the general control packet.'),
    todo(
      'int32_t ddcTransfer(struct HdmiDdcCfg *ddcCfg)',
      'read or write over DDC, which carries EDID, SCDC and HDCP.',
    ),
    todo('bool scdcSourceScrambleGet()', 'tell whether the transmitter scrambles.'),
    todo('int32_t scdcSourceScrambleSet(bool enable)', 'switch scrambling.'),
    todo('void frlSet()', 'prepare the fixed-rate link.'),
    todo('int32_t frlEnable(bool enable)', 'switch the fixed-rate link.'),
    todo('int32_t audioNctsSet(struct HdmiFrlAudioNctsConfig *cfg)', 'set N and CTS for the audio clock.'),
    todo('void frlTrainingConfigSet(struct HdmiFrlTrainConfig *cfg)', 'set the rate and the limits of link training.'),
    todo('void frlTrainingStart()', 'start link training.'),
    todo('void frlGetTriningRslt(struct HdmiFrlTrainRslt *rslt)', 'give the result of link training.'),
    todo('void hdcpRegInit()', 'prepare the HDCP engine.'),
    todo('int32_t hdcpGenerateAksvAndAn()', 'have the engine make Aksv and An.'),
    todo(`int32_t hdcpOptReg(enum HdmiHdcpRegOptType type, ${BYTES})`, 'read or write this value of the HDCP engine.'),
    todo('void hdrTimerSet(struct HdmiHdrTimerConfig *config)', 'start or stop the timer of an HDR mode change.'),
  ],
};

export const MIPI_CSI: MethodTable = {
  type: 'MipiCsiCntlrMethod',
  handle: ['struct MipiCsiCntlr *cntlr', 'cntlr->priv'],
  context: "The core holds the controller's mutex around each method, which may sleep.",
  interrupt: 'count the errors of the PHY and of the packets',
  methods: [
    todo('int32_t setComboDevAttr(ComboDevAttr *pAttr)', 'set the input mode, the lanes, the data type and the crop.'),
    todo('int32_t setPhyCmvmode(uint8_t devno, PhyCmvMode cmvMode)', "set the PHY's common-mode voltage range."),
    todo('int32_t setExtDataType(ExtDataType *dataType)', 'accept these further data types.'),
    todo('int32_t setHsMode(LaneDivideMode laneDivideMode)', 'share the lanes out among the receivers.'),
    todo('int32_t enableClock(uint8_t comboDev)', "start the receiver's clock."),
    todo('int32_t disableClock(uint8_t comboDev)', "stop the receiver's clock."),
    todo('int32_t resetRx(uint8_t comboDev)', 'hold the receiver in reset.'),
    todo('int32_t unresetRx(uint8_t comboDev)', 'let the receiver out of reset.'),
    todo('int32_t enableSensorClock(uint8_t snsClkSource)', "start the sensor's master clock."),
    todo('int32_t disableSensorClock(uint8_t snsClkSource)', "stop the sensor's master clock."),
    todo('int32_t resetSensor(uint8_t snsResetSource)', 'hold the sensor in reset.'),
    todo('int32_t unresetSensor(uint8_t snsResetSource)', 'let the sensor out of reset.'),
    todo('int32_t setDrvData(void *drvData)', "keep what the camera's driver passes in self. cntlr->priv is taken."),
  ],
};
