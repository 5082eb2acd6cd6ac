import { deviceGenerator } from '../board/yeoman.js';
import { audio } from './kind.js';

export default deviceGenerator(audio);
