import { deviceGenerator } from '../board/yeoman.js';
import { led } from './kind.js';

export default deviceGenerator(led);
