import { deviceGenerator } from '../board/yeoman.js';
import { modem } from './kind.js';

export default deviceGenerator(modem);
