import fs from 'fs-extra';
import { beforeAll, describe, expect, test } from 'vitest';
import { inheritPath } from '../../generators/board/product.js';
import { RELEASES } from '../../lib/releases.js';
import { planOf, PRODUCT } from '../helpers.js';
import { bundlesOf, checkouts, entriesOf } from './checkout.js';

const REFERENCE = 'vendor/hihope/rk3568/config.json';
const BOARD_PART = 'rockchip_products';
// A bundle.json also names what its GN uses only if the product has it.
const OPTIONAL = ['cast_engine', 'smartperf_host', 'ui_appearance', 'graphic_3d', 'video_processing_engine'];
// Casting, a profiler, and the TEE's client where nothing calls it.
const LEFT_OUT = [BOARD_PART, 'cast_engine', 'sharing_framework', 'smartperf_host'];
const leftOut = (release) => [...LEFT_OUT, ...(['4.1', '5.0'].includes(release) ? ['tee_client'] : [])];

const namesOf = (entries) => entries.map(({ component }) => component);

describe.for(checkouts())('OpenHarmony $release', ({ root, release }) => {
  const { inherit: lists, unlisted } = RELEASES[release];
  const DEFAULT = ['rich', 'chipset_common'];
  const CHOICES = [DEFAULT, ['standard_system'], ...lists.map((list) => [list])].map((each) => each.join(','));

  const needs = new Map();
  beforeAll(() => {
    for (const { component } of bundlesOf(root)) {
      const { components = [], third_party: thirdParty = [] } = component.deps ?? {};
      needs.set(component.name, [...components, ...thirdParty]);
    }
  });

  function upstream(context, file) {
    if (!fs.existsSync(`${root}/${file}`)) context.skip(`${file} is not checked out`);
    return entriesOf(fs.readJsonSync(`${root}/${file}`));
  }
  const inheritedFrom = (context, chosen) => namesOf(chosen.flatMap((list) => upstream(context, inheritPath(list))));

  /** What rk3568 names beyond the default lists. It builds, so whatever else a component names is optional. */
  function additions(context) {
    const inherited = inheritedFrom(context, DEFAULT);
    return upstream(context, REFERENCE).filter(({ component }) => !inherited.includes(component));
  }

  function generated(chosen) {
    const { files } = planOf('', `release=${release}`, `product.inherit=${chosen}`);
    return entriesOf(JSON.parse(files.find(({ path }) => path === `${PRODUCT}/config.json`).content));
  }

  test.for(CHOICES)('a product on %s has what the bundle.json of its components need', async (chosen, context) => {
    const has = new Set([...inheritedFrom(context, chosen.split(',')), ...namesOf(generated(chosen))]);
    const wanted = namesOf(additions(context)).filter((name) => ![BOARD_PART, ...OPTIONAL].includes(name));
    // The build's own need is that of its templates for ArkTS.
    const read = [...has].filter((name) => needs.has(name) && (name !== 'build_framework' || has.has('ets_frontend')));
    if (read.length === 0) context.skip('none of its components is checked out');
    await context.annotate(`read the bundle.json of ${read.length} of ${has.size} components`);

    const lacking = read.flatMap((name) =>
      needs
        .get(name)
        .filter((each) => wanted.includes(each) && !has.has(each))
        .map((each) => `${name} needs ${each}`),
    );
    expect(lacking).toEqual([]);
  });

  test.for(lists)('a product on rich and %s adds nothing that it inherits', (list, context) => {
    const chosen = [...new Set(['rich', list])];
    const inherited = inheritedFrom(context, chosen);
    const added = namesOf(generated(chosen.join(','))).filter((name) => unlisted.includes(name));
    expect(added.filter((name) => inherited.includes(name))).toEqual([]);
  });

  // Fonts are in no bundle.json, and some components use more than theirs says.
  test('the default product adds what rk3568 adds, in the same subsystems, but for what is left out', (context) => {
    const label = ({ subsystem, component }) => `${subsystem}:${component}`;
    const theirs = additions(context).filter(({ component }) => !leftOut(release).includes(component));
    const inherited = inheritedFrom(context, DEFAULT);
    const ours = generated(DEFAULT.join(',')).filter(
      ({ component }) => !inherited.includes(component) && !/^(soc|device)_/.test(component),
    );
    expect(ours.map(label).sort()).toEqual(theirs.map(label).sort());
  });
});
