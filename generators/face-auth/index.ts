import { deviceGenerator } from '../board/yeoman.js';
import { faceAuth } from './kind.js';

export default deviceGenerator(faceAuth);
