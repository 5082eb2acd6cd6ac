import type { Kind } from '../lib/contribution.js';
import { hck } from './hck/kind.js';
import { led } from './led/kind.js';

/** Every kind of device, in the order that the interview offers them. */
export const KINDS: readonly Kind[] = [hck, led];
