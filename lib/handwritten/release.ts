import path from 'node:path';
import type { Problem } from '../errors.js';
import { RELEASE_NAMES, type ReleaseName, RELEASES } from '../releases.js';
import { apiOf, readIfPresent, releaseOf } from '../tree.js';

// Newest first: a name that upstream's own products have had since that release.
const SIGNS: [ReleaseName, string][] = [
  ['7.0', 'drivers_devhost'],
  ['6.1', 'drivers_tools'],
  ['6.0', 'drivers_interface_lpplayer'],
  ['5.1', 'libchip_hdi_driver.z.so'],
  ['5.0', 'wpa_host'],
];

/** The release of a hand-written port: the one given, the tree's, the one recorded, or else a guess with a warning. */
export function releaseOfPort(
  root: string,
  product: string,
  { given, stored }: { given?: ReleaseName; stored?: ReleaseName },
): { name: ReleaseName; warnings: Problem[] } {
  const api = apiOf(root);
  const known = given ?? releaseOf(root) ?? stored;
  if (known) return { name: known, warnings: [] };
  const guess = (name: ReleaseName, reason: string) => {
    const message = `the port is taken to be of OpenHarmony ${name}, since ${reason}`;
    return { name, warnings: [{ message, help: 'If that is wrong, remove the device and add it with --release.' }] };
  };
  if (api !== undefined) {
    const nearest = RELEASE_NAMES.find((name) => RELEASES[name].api >= api) ?? '7.0';
    return guess(nearest, `that is the nearest to the tree's API version ${api}`);
  }
  const text = ['config.json', 'hdf_config/uhdf/device_info.hcs']
    .map((file) => readIfPresent(path.join(product, file)) ?? '')
    .join();
  const [name = '4.1', sign] = SIGNS.find(([, each]) => text.includes(`"${each}"`)) ?? [];
  return guess(name, `the tree has no build repository, and the product names ${sign ?? 'nothing newer'}`);
}
