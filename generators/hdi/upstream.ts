import { words } from '../../lib/keywords.js';
import type { ReleaseName } from '../../lib/releases.js';

/** What some release names an HDI package, interface, library or service for. */
export const UPSTREAM_NAMES = words(`
  activity_interface activity_recognition agnss_interface allocator ar audio audio_bluetooth_hdi audio_hdi
  audio_hdi_a2dp audio_hdi_pnp audio_hdi_usb audio_manager audio_primary base battery battery_interface bluetooth
  bluetooth_a2dp bluetooth_audio_session bluetooth_hci bluetooth_hci_hdi bluetooth_lp_ble camera camera_host
  camera_image_process camera_vendor_tag camera_video_process cellbatching_interface cellfence_interface chip
  chip_hdi chip_interface clearplay codec codec_component_manager codec_hdi codec_hdi_omx codec_image
  connected_nfc_tag connected_nfc_tag_hdi daudio daudio_ext daudio_manager_daudio_ext daudio_primary daudioext
  device_manager devmgr display display_buffer display_commontype display_composer distributed_audio
  distributed_camera distributed_camera_hdf drm effect effect_model ethernet face_auth face_auth_interface
  fingerprint_auth fingerprint_auth_interface geofence_interface geofence_intf gnss_interface hci_interface hdf hdi
  hdi_base hdi_media_layer hdi_z_factory hid_ddk hostapd hostapd_interface huks huks_hdi image input input_interfaces
  intell_voice_engine intell_voice_trigger intelligent_voice light light_interface location location_agnss
  location_agnss_hdi location_geofence location_geofence_hdi location_gnss location_gnss_hdi low_power_player
  low_power_player_factory lpfence_cellbatching lpfence_cellfence lpfence_geofence lpfence_mntn lpfence_safe_location
  lpfence_wififence lpp mapper memory_tracker_interface memorytracker metadata midi midi_interface mntn_intf motion
  motion_interface nfc nfc_hdi nfc_interface nnrt object_collector partition_slot partitionslot pin_auth
  pin_auth_interface power power_interface proxy_broker remote_broker remote_object ril safe_location_interface
  sample sample1_driver sample_driver scsi_ddk scsi_peripheral_ddk se_hdi secure_element secure_element_interface
  sensor sensor_convert sensor_convert_interfaces sensor_interface serial serial_interface serials service_manager
  servmgr sim_se_hdi sim_secure_element thermal thermal_interface usb usb_ddk usb_device usb_device_interface
  usb_host_interface usb_interface usb_pnp_sample usb_port usb_port_interface usb_serial_ddk usbd usbfn_mtp
  usbfn_mtp_interface usbhost_acm_pnp usbhost_acm_pnp_test usbhost_acm_rawapi usbhost_ecm_pnp user_auth
  user_auth_interface vibrator vibrator_interface wififence_interface wlan wlan_hal wlan_hal_c wlan_interface wpa
  wpa_interface zcodec zcodec_factory`);

const HOSTS = `
  a2dp allocator audio blue camera clearplay codec composer daudio dcamera face_auth fingerprint_auth input_user
  intell_voice light location motion pin_auth power riladapter sample sensor usb user_auth vibrator wifi`;
const ACCOUNTS = `${HOSTS} audio_hdi_server connected_tag nfc secure_element usbfn wiseplay`;
const DOMAINS = `${HOSTS} partitionslot`;

const hosts = (accounts: string, domains: string) => {
  const named = (stems: string) => words(stems).map((stem) => `${stem}_host`);
  return { accounts: named(`${ACCOUNTS} ${accounts}`), domains: named(`${DOMAINS} ${domains}`) };
};

/** The hosts that have an account, and those that have an SELinux domain. Some have only one of the two. */
export const UPSTREAM_HOSTS: Record<ReleaseName, { accounts: string[]; domains: string[] }> = {
  '4.1': hosts('', 'wiseplay'),
  '5.0': hosts('', ''),
  '5.1': hosts('', ''),
  '6.0': hosts('', 'ethernet'),
  '6.1': hosts('', 'ethernet'),
  '7.0': hosts('fusion', 'ethernet fusion'),
};
