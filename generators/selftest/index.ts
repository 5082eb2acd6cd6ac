import { deviceGenerator } from '../board/yeoman.js';
import { selftest } from './kind.js';

export default deviceGenerator(selftest);
