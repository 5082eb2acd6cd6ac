import { AMPLIFIER_CONTROL, FIXED_CONTROL } from './names.js';
import type { Card } from './settings.js';

// A stream whose use case is missing cannot be opened.
const USE_CASES = [
  'deep-buffer-playback',
  'low-latency-communication',
  'ringtone-playback',
  'voice-call',
  'low-latency-noirq-playback',
];

/** The two devices of one direction. The values apply to a stream that names neither. */
function devices(usual: string, usualOn: string[], other: string, otherOn: string[]): object {
  const list = (names: string[], value: number) => names.map((name) => ({ name, value }));
  // A stream does not open unless it has a control to write.
  if (usualOn.length + otherOn.length === 0) return { [usual]: list([FIXED_CONTROL], 1) };
  return {
    ...(usualOn.length > 0 && { [usual]: list(usualOn, 1) }),
    ...(otherOn.length > 0 && { [other]: list(otherOn, usualOn.length > 0 ? 0 : 1) }),
  };
}

/** One card's entry in `audio_paths.json`. User mode reads only the first member of each list. */
export function cardPaths({ playback, capture, amplifier, paths }: Card): object {
  const speaker = [...paths.speaker, ...(amplifier ? [AMPLIFIER_CONTROL] : [])];
  const all = {
    ...(playback && devices('Speaker', speaker, 'Headphones', paths.headphones)),
    ...(capture && devices('MIC', paths.mic, 'micHs', paths.headsetMic)),
  };
  return [Object.fromEntries(USE_CASES.map((useCase) => [useCase, [all]]))];
}
