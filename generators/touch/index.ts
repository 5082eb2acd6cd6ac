import { deviceGenerator } from '../board/yeoman.js';
import { touch } from './kind.js';

export default deviceGenerator(touch);
