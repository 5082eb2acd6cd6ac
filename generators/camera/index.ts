import { deviceGenerator } from '../board/yeoman.js';
import { camera } from './kind.js';

export default deviceGenerator(camera);
