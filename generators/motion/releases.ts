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
  /** The inner kit with the VDI's headers. Without one, they are included by path. */
  headersKit?: string;
}

const WITH_KIT = { gestures: 14, takesCustomTypes: true, headersKit: 'libmotion_vdi_config' };

/** Upstream's motion service in each release. */
export const SERVICES: Record<(typeof RELEASE_NAMES)[number], MotionService> = {
  '4.1': { gestures: 12, takesCustomTypes: false },
  '5.0': { gestures: 14, takesCustomTypes: true },
  '5.1': WITH_KIT,
  '6.0': WITH_KIT,
  '6.1': WITH_KIT,
  '7.0': WITH_KIT,
};
