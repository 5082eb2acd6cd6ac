import { deviceGenerator } from '../board/yeoman.js';
import { wlan } from './kind.js';

export default deviceGenerator(wlan);
