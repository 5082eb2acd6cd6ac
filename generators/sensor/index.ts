import { deviceGenerator } from '../board/yeoman.js';
import { sensor } from './kind.js';

export default deviceGenerator(sensor);
