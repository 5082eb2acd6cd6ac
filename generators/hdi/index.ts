import { deviceGenerator } from '../board/yeoman.js';
import { hdi } from './kind.js';

export default deviceGenerator(hdi);
