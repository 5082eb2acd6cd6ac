import type { Component, Contribution, DeviceNode, Host, PortContext } from '../../lib/contribution.js';
import type { Wlan } from './settings.js';

const CAPS = ['DAC_OVERRIDE', 'DAC_READ_SEARCH', 'NET_ADMIN', 'NET_RAW'];

const WIFI_HOST: Host = {
  mode: 'uhdf',
  name: 'wifi_host',
  priority: 50,
  attributes: { gid: ['wifi_host', 'wifi_group'], caps: CAPS },
};

// No account and no SELinux domain has these hosts' names, so they borrow those of the others.
const daemonHost = (name: string, ...initconfig: string[]): Host => ({
  mode: 'uhdf',
  name,
  priority: 50,
  attributes: {
    uid: 'wifi',
    gid: ['wifi', 'wifi_group', 'wifi_host'],
    caps: CAPS,
    initconfig: [...initconfig, '"secon" : "u:r:wifi_host:s0"'],
  },
});

const service = (device: string, library: string, host = WIFI_HOST): DeviceNode => ({
  host,
  device,
  policy: 2,
  priority: 100,
  ...(host !== WIFI_HOST && { preload: 2 }),
  moduleName: `${library}.z.so`,
  serviceName: `${device}_interface_service`,
});

/** Upstream's user-mode side of WLAN, set for one route. */
export function userServices(route: Wlan['route'], { release, product }: PortContext): Contribution {
  const isLinux = route === 'nl80211';
  const hasChipService = isLinux && release.wlanChipService === 'nl80211';
  const [wpaHost, hostapdHost] = release.hasWpaHosts
    ? [daemonHost('wpa_host', '"permission" : ["ohos.permission.ACCESS_CERT_MANAGER"]'), daemonHost('hostapd_host')]
    : [];
  const components: Component[] = [
    { subsystem: 'hdf', name: 'drivers_interface_wlan' },
    {
      subsystem: 'hdf',
      name: 'drivers_peripheral_wlan',
      features: {
        // In spite of its name, true builds the client of HDF's model. Upstream's nl80211 boards leave it so too.
        drivers_peripheral_wlan_feature_enable_HDF_NL80211: true,
        ...(hasChipService && { drivers_peripheral_wlan_feature_vendor: 'default' }),
      },
    },
    {
      subsystem: 'communication',
      name: 'wifi',
      features: {
        wifi_feature_non_hdf_driver: isLinux,
        ...(release.wlanChipService !== 'absent' && !hasChipService && { wifi_feature_with_hdi_chip_supported: false }),
      },
    },
    { subsystem: 'thirdparty', name: 'wpa_supplicant', features: { wpa_supplicant_driver_nl80211: isLinux } },
  ];
  return {
    components,
    nodes: [
      service('wlan', 'libwifi_hdi_c_device'),
      ...(hasChipService ? [service('chip', 'libchip_hdi_driver')] : []),
      service('wpa', 'libwpa_hdi_c_device', wpaHost),
      service('hostapd', 'libhostapd_hdi_c_device', hostapdHost),
    ],
    steps: [
      {
        stage: 'system',
        title: 'WLAN joins a network',
        file: `${product.path}/config.json`,
        edit: 'check the features of `wifi`. To change one, name the component under `product.components`',
        verify: 'ps -A | grep -E "wifi|wpa"; ifconfig wlan0',
        on: 'board',
        expect: '`wifi_host`, and an address after you join a network in Settings.',
        failure:
          '`hilog -x | grep -iE "wifi|wpa"` shows the call that failed. A driver without a P2P interface of its own needs `wifi_feature_non_seperate_p2p`.',
      },
    ],
  };
}
