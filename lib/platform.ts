import type { Host } from './contribution.js';

/** The host of bus managers, adapters and controllers. It starts before the hosts of the drivers that use them. */
export const PLATFORM_HOST: Host = { mode: 'khdf', name: 'platform_host', priority: 50 };
