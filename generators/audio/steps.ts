import type { Step } from '../../lib/checklist.js';
import type { PortContext } from '../../lib/contribution.js';
import { DESCRIPTION } from '../../lib/tree.js';
import type { Card } from './settings.js';

/** Whether a card comes up, which needs no code of the user's. */
export function cardStep(card: Card, service: string, { product }: PortContext): Step {
  const chip = card.i2c
    ? 'A failed write means a wrong bus or address, or a codec without power or master clock, or held in reset. '
    : '';
  return {
    stage: 'devices',
    title: `The audio card \`${card.name}\` starts`,
    file: `${product.path}/${DESCRIPTION}`,
    edit: `check its settings against the schematic and the data sheet${card.dai || card.shares ? '' : ', and set its `dai`'}`,
    verify: "ls /sys/class/hdf | grep audio; dmesg | grep -E 'board_codec|soc_i2s'",
    on: 'board',
    expect: `\`${service}\`, and no error.`,
    failure: `${chip}If another driver has the I2S controller, switch off Linux's own in \`kernel.config\`, with its codec driver and sound card. Keep the controller's node enabled.`,
  };
}

/** The chip-specific work in one driver. */
export function driverStep(what: string, file: string): Step {
  return {
    stage: 'devices',
    title: `${what} carries sound`,
    file,
    edit: 'write each `TODO(port)`. Build the player with `--build-target idl_render`, and `idl_capture` to record',
    verify: 'idl_render /data/test.wav',
    on: 'board',
    expect: "The cards in its menu, then the file's sound.",
    failure:
      '`not written yet` in `dmesg` names the next function to write. A stream that stalls has no bit clock or DMA requests; one that runs in silence is muted or has no route.',
  };
}

/** What the audio framework needs beyond the drivers. */
export function policyStep({ product }: PortContext): Step {
  return {
    stage: 'system',
    title: 'Applications play sound',
    file: `${product.path}/hals/audio/BUILD.gn`,
    edit: "add the audio framework's `audio_policy_config.xml`, installed in `audio`. Its format follows the release, so start from rk3568's in this tree, with a rate and format that the first card has",
    verify: 'ps -A | grep audio_host; ls /vendor/etc/audio /vendor/etc/hdfconfig/audio_paths.json',
    on: 'board',
    expect: 'The host and both files, and sound from an application.',
    failure: '`hilog -x | grep -i audio` names a use case or a control that the card lacks.',
  };
}
