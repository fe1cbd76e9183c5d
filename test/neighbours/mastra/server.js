import { serveAdapters } from '../harness/serve-adapter.js';
import { agent } from './agent.js';

serveAdapters({ default: agent });
