import * as z from 'zod';
import { distinct, text, whole } from '../../lib/description/values.js';
import { FIRST_CUSTOM_TYPE, GESTURES } from './releases.js';

const custom = z.strictObject({
  // A word starts with a letter, so that no two names give the same class.
  name: text(
    /^(?=.{1,24}$)[a-z][a-z0-9]*(-[a-z][a-z0-9]*)*$/,
    'Use up to 24 characters: lower-case words that start with a letter, joined by "-".',
  ).meta({
    title: "The gesture's name",
    description: 'Names its detector.',
    examples: ['double-tap'],
  }),
  type: whole(FIRST_CUSTOM_TYPE, 0x7fffffff).meta({
    title: 'Its number',
    description: 'The number by which clients enable it.',
    examples: [FIRST_CUSTOM_TYPE],
  }),
});

/** The keys of a motion device. */
export const settings = z.object({
  gestures: distinct(z.enum(GESTURES)).default(['pick-up', 'flip', 'shake', 'rotation']).meta({
    title: 'Gestures',
    description: "Those of upstream's gestures that the product detects. Each gets a detector to write.",
  }),
  custom: distinct(custom, 'name').default([]).meta({
    title: 'Gestures of your own',
    description: 'Gestures that upstream has no number for. They need 5.0 or later.',
  }),
});
