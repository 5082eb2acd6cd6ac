/** An op that only the chip can carry out: its name, its parameters after the interface, and what is to be written. */
type Op = [name: string, parameters: string, work: string];

const KEY = 'uint8_t keyIndex, bool pairwise, const uint8_t *macAddr';

/** The op tables of a chip driver, with the members of each that are left to write. */
export const OP_TABLES: { name: string; type: string; written: string[]; ops: Op[] }[] = [
  {
    name: 'Base',
    type: 'HdfMac80211BaseOps',
    written: ['GetDeviceMacAddr', 'SetMacAddr', 'GetIftype'],
    ops: [
      [
        'SetMode',
        'enum WlanWorkMode mode',
        'change the role of the interface, and keep it in netDev->funType.wlanType',
      ],
      ['AddKey', `${KEY}, struct KeyParams *params`, 'install the key'],
      ['DelKey', KEY, 'remove the key'],
      ['SetDefaultKey', 'uint8_t keyIndex, bool unicast, bool multicast', 'send with this key'],
      ['SetTxPower', 'int32_t power', 'set the transmit power'],
      [
        'GetValidFreqsWithBand',
        'int32_t band, int32_t *freqs, uint32_t *num',
        "list the band's frequencies. The caller has room for 14",
      ],
      [
        'GetHwCapability',
        'struct WlanHwCapability **capability',
        'give the bands, channels and rates. The caller frees them through their Release',
      ],
      ['SendAction', 'WifiActionData *action', 'send the action frame, then call HdfWifiEventMgmtTxStatus()'],
      ['GetPowerMode', 'uint8_t *mode', 'give the WIFI_POWER_MODE in force'],
      ['SetPowerMode', 'uint8_t mode', 'change to this WIFI_POWER_MODE'],
      ['StartChannelMeas', 'const MeasParam *params', 'measure the channel, if the chip can'],
      [
        'SetProjectionScreenParam',
        'int32_t cmd, const int8_t *data, uint32_t size',
        'tune for screen casting, if the chip can',
      ],
      [
        'SendCmdIoctl',
        'int32_t cmd, const int8_t *data, uint32_t size',
        "carry out the chip's private commands, if any",
      ],
      [
        'GetStationInfo',
        'StationInfo *info, const uint8_t *mac, uint32_t macLen',
        'give the rates and counters of this peer',
      ],
    ],
  },
  {
    name: 'Sta',
    type: 'HdfMac80211STAOps',
    written: [],
    ops: [
      ['Connect', 'WlanConnectParams *params', 'start to join, and report with HdfWifiEventConnectResult()'],
      ['Disconnect', 'uint16_t reasonCode', 'leave, and report with HdfWifiEventDisconnected()'],
      [
        'StartScan',
        'struct WlanScanRequest *request',
        'scan. Call HdfWifiEventInformBssFrame() for each network, then HdfWifiEventScanDone()',
      ],
      ['AbortScan', '', 'end the scan, and call HdfWifiEventScanDone()'],
      ['SetScanningMacAddress', 'unsigned char *mac, uint32_t len', 'send probe requests from this address'],
      ['StartPnoScan', 'const WifiPnoSettings *settings', 'scan for these networks in the background, if the chip can'],
      ['StopPnoScan', '', 'end the background scan'],
      ['GetSignalPollInfo', 'struct SignalResult *signal', 'give the strength and the rates of the link'],
    ],
  },
  {
    name: 'Ap',
    type: 'HdfMac80211APOps',
    written: [],
    ops: [
      ['ConfigAp', 'struct WlanAPConf *config', 'take the SSID and the channel'],
      ['StartAp', '', 'start to send beacons. Report each station that joins with HdfWifiEventNewSta()'],
      ['StopAp', '', 'stop the access point'],
      ['ConfigBeacon', 'struct WlanBeaconConf *beacon', "take the beacon's interval and elements"],
      ['DelStation', 'const uint8_t *macAddr', 'drop the station, and report with HdfWifiEventDelSta()'],
      ['SetCountryCode', 'const char *code, uint32_t len', "apply the country's channels and power limits"],
      ['GetAssociatedStasCount', 'uint32_t *num', 'count the stations'],
      ['GetAssociatedStasInfo', 'WifiStaInfo *stations, uint32_t num', 'list up to num stations'],
    ],
  },
];
