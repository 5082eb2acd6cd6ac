// HCS has no names for these: it gives a place in one of the audio model's tables, which are the same in every release.
// So the order, the misspelling and the repeated name are upstream's.

/** The names that a control can have. */
// prettier-ignore
export const CONTROL_NAMES = [
  'Main Playback Volume', 'Main Capture Volume', 'Playback Mute', 'Capture Mute', 'Mic Left Gain', 'Mic Right Gain',
  'External Codec Enable', 'Internally Codec Enable', 'Render Channel Mode', 'Captrue Channel Mode',
  'Headphone Playback Volume', 'PCM Playback Volume', 'PCM Capture Volume', 'Mono Playback Volume',
  'Phone Capture Volume', 'Mic Volume', 'Surround Playback Volume', 'Center/LFE Playback Volume', 'DAC1 Volume',
  'DAC2 Volume', 'DAC3 Volume', 'DAC4 Volume', 'ADC1 Volume', 'ADC2 Volume', 'ADC3 Volume', 'ADC4 Volume',
  'Speaker1 Volume', 'Speaker2 Volume', 'Speaker3 Volume', 'Speaker4 Volume', 'MIC1 Volume', 'MIC2 Volume',
  'MIC3 Volume', 'MIC4 Volume', 'MIC1 Boost Volume', 'MIC2 Boost Volume', 'INA1 Volume', 'INB1 Volume', 'INA2 Volume',
  'INB2 Volume', 'Lineout1 Volume', 'Lineout2 Volume', 'Lineout3 Volume', 'Lineout4 Volume', 'Headphone Volume',
  'Receiver Volume', 'EQ1 Switch', 'EQ2 Switch', 'DAI1 Filter Mode', 'DAI2 Filter Mode',
  'ADC High Pass Filter Switch', 'Playback Deemphasis', 'PGA1 Setting', 'PGA2 Setting', 'PGA3 Setting',
  'PGA3 Setting', 'ADC1 Mute', 'ADC2 Mute', 'ADC3 Mute', 'ADC4 Mute',
] as const;

/** The names that a SAPM component can have. */
// prettier-ignore
export const COMPONENT_NAMES = [
  'ADCL', 'ADCR', 'DACL', 'DACR', 'LPGA', 'RPGA', 'SPKL', 'SPKR', 'MIC', 'LOUT', 'HPL', 'HPR', 'Stereo Mixer',
  'Line Mix', 'Input Mixer', 'Speaker Mix', 'Input Mux', 'AuxOut Mux', 'SPKL Mux', 'SPKR Mux', 'AUXOUTL', 'AUXOUTR',
  'LINEINL', 'LINEINR', 'AUXINL', 'AUXINR', 'I2S Mix', 'AuxI Mix', 'CaptureL Mix', 'CaptureR Mix', 'Mono1 Mixer',
  'Mono2 Mixer', 'DAC1', 'DAC2', 'DAC3', 'DAC4', 'ADC1', 'ADC2', 'ADC3', 'ADC4', 'MIC1', 'MIC2', 'MIC3', 'MIC4',
  'SPK1', 'SPK2', 'SPK3', 'SPK4', 'DAC Mix', 'DAC Mux', 'ADC Mix', 'ADC Mux', 'SPKL PGA', 'SPKR PGA', 'HPL PGA',
  'HPR PGA',
] as const;

/** The names that a switch in a SAPM route can have. */
// prettier-ignore
export const SWITCH_NAMES = [
  'LPGA MIC Switch', 'RPGA MIC Switch', 'Dacl enable', 'Dacr enable', 'Headphone Playback Switch',
  'PCM Playback Switch', 'PCM Capture Switch', 'Mono Playback Switch', 'Phone Capture Switch', 'Mic Switch',
  'Stereo Mic Switch', 'Line HP Swap Switch', 'Surround Playback Switch', 'Center/LFE Playback Switch',
  'Capture Source', 'Mic Boost Switch', 'DAC1 Switch', 'DAC2 Switch', 'DAC3 Switch', 'DAC4 Switch', 'ADC1 Switch',
  'ADC2 Switch', 'ADC3 Switch', 'ADC4 Switch', 'Speaker1 Switch', 'Speaker2 Switch', 'Speaker3 Switch',
  'Speaker4 Switch', 'Headphone1 Switch', 'Headphone2 Switch', 'Lineout1 Switch', 'Lineout2 Switch',
  'Lineout3 Switch', 'Lineout4 Switch', 'Mixer1 Switch', 'Mixer2 Switch', 'Mixer3 Switch', 'Mixer4 Switch',
] as const;

/** The control that the driver offers for the amplifier's pin. */
export const AMPLIFIER_CONTROL = 'External Codec Enable';

/** A control of the driver's that changes nothing: upstream wants a control on every card and in every path. */
export const FIXED_CONTROL = 'Internally Codec Enable';

/** The values of `enum AudioSapmType` that work from HCS. Upstream cannot connect a route to a mux. */
export const COMPONENT_TYPES = {
  input: 0,
  output: 1,
  mixer: 6,
  pga: 8,
  driver: 9,
  adc: 10,
  dac: 11,
  micbias: 12,
  mic: 13,
  headphone: 14,
  speaker: 15,
  line: 16,
};

/** The sample formats, in the order of their bits in `hwInfo`. */
export const FORMATS = ['s8', 's16', 's24', 's32'] as const;

/** The sample rates, in the order of their bits in `AudioSampleRatesMask`. */
export const RATES = [8000, 12000, 11025, 16000, 22050, 24000, 32000, 44100, 48000, 64000, 96000];
