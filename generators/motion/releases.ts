import type { RELEASE_NAMES } from '../../lib/releases.js';

/** The gestures of `HdfMotionTypeTag`. A gesture's place is its number. */
export const GESTURES = [
  'pick-up',
  'flip',
  'close-to-ear',
  'shake',
  'rotation',
  'pocket-mode',
  'leave-ear',
  'wrist-up',
  'wrist-down',
  'wave',
  'step-counter',
  'touch-link',
  'hover',
  'put-in-pocket',
] as const;

/** The first number that the service passes on without knowing it. */
export const FIRST_CUSTOM_TYPE = 1001;

interface MotionService {
  /** How many of `GESTURES` it has. */
  gestures: number;
  takesCustomTypes: boolean;
  /** The inner kit with the VDI's headers. */
  headersKit?: string;
  /** The folders of headers that no kit exports. */
  includes: string[];
}

const WITH_KIT = { gestures: 14, takesCustomTypes: true, headersKit: 'libmotion_vdi_config', includes: [] };
const VDI_HEADERS = '//drivers/peripheral/motion/interfaces/v1_0';
// The VDI's headers include iproxy_broker.h, which became an inner API in 5.0.
const IPC_HEADERS = '//drivers/hdf_core/adapter/uhdf2/ipc/include';

/** Upstream's motion service in each release. */
export const SERVICES: Record<(typeof RELEASE_NAMES)[number], MotionService> = {
  '4.1': { gestures: 12, takesCustomTypes: false, includes: [IPC_HEADERS, VDI_HEADERS] },
  '5.0': { gestures: 14, takesCustomTypes: true, includes: [VDI_HEADERS] },
  '5.1': WITH_KIT,
  '6.0': WITH_KIT,
  '6.1': WITH_KIT,
  '7.0': WITH_KIT,
};
