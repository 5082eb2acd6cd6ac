import type { Kind } from '../lib/contribution.js';
import { audio } from './audio/kind.js';
import { camera } from './camera/kind.js';
import { hck } from './hck/kind.js';
import { led } from './led/kind.js';
import { modem } from './modem/kind.js';
import { wlan } from './wlan/kind.js';

/** Every kind of device, in the order that the interview offers them. */
export const KINDS: readonly Kind[] = [audio, camera, wlan, modem, hck, led];
