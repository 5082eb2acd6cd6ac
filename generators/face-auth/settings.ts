import * as z from 'zod';
import { whole } from '../../lib/description/values.js';

/** The keys of face authentication. Security levels and the key are not among them: only the matcher knows those. */
export const settings = z.object({
  // To the framework, 0 means any sensor.
  sensorId: whole(1, 0xffff).default(1).meta({
    title: 'A number for the face sensor',
    description:
      'The number of the sensor. It is stored with each enrolled face, so keep it once devices have shipped.',
  }),
  matcherId: whole(0, 0xffffffff).default(1).meta({
    title: 'A number for the matching algorithm',
    description: 'The number of the matching algorithm. It is stored with each enrolled face too.',
  }),
});
