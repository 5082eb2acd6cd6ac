import { deviceGenerator } from '../board/yeoman.js';
import { driver } from './kind.js';

export default deviceGenerator(driver);
