import { deviceGenerator } from '../board/yeoman.js';
import { hck } from './kind.js';

export default deviceGenerator(hck);
