import { deviceGenerator } from '../board/yeoman.js';
import { motion } from './kind.js';

export default deviceGenerator(motion);
