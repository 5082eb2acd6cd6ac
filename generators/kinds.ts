import type { Kind } from '../lib/contribution.js';
import { audio } from './audio/kind.js';
import { camera } from './camera/kind.js';
import { controller } from './controller/kind.js';
import { driver } from './driver/kind.js';
import { faceAuth } from './face-auth/kind.js';
import { hck } from './hck/kind.js';
import { hdi } from './hdi/kind.js';
import { led } from './led/kind.js';
import { modem } from './modem/kind.js';
import { motion } from './motion/kind.js';
import { selftest } from './selftest/kind.js';
import { sensor } from './sensor/kind.js';
import { touch } from './touch/kind.js';
import { wlan } from './wlan/kind.js';

/** Every kind of device, in the order that the interview offers them. */
export const KINDS: readonly Kind[] = [
  audio,
  camera,
  wlan,
  modem,
  touch,
  sensor,
  motion,
  faceAuth,
  led,
  driver,
  hdi,
  controller,
  selftest,
  hck,
];
