// The entry of dist/heddle.global.js, which is one file.
import * as Heddle from '../index.js';
import { install } from './install.js';

install(Heddle);
