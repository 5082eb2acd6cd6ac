import { deviceGenerator } from '../board/yeoman.js';
import { controller } from './kind.js';

export default deviceGenerator(controller);
