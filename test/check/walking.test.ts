import { expect, onTestFinished, test, vi } from 'vitest';
import { withProgress } from '../../cli/progress.js';
import { checkPath } from '../../lib/check/check.js';
import { put } from '../helpers.js';
import { BOARD, PRODUCT, samplePort, verdicts } from './sample.js';

function visitsOf(root, target = root) {
  const places = [];
  checkPath(target, {}, (place) => places.push(place.slice(root.length + 1)));
  return places;
}

test('a whole tree is checked without a look into out, prebuilts or .repo', () => {
  const root = samplePort();
  for (const name of ['out', 'prebuilts', '.repo'])
    for (const above of ['.', PRODUCT, BOARD]) put(root, { [`${above}/${name}/hdf.hcs`]: 'not HCS' });
  const places = visitsOf(root);
  expect(places).toContain(`${PRODUCT}/config.json`);
  expect(places.filter((place) => /(^|\/)(out|prebuilts|\.repo)(\/|$)/.test(place))).toEqual([]);
});

test("of another SoC's repository, only the folder that a script borrows is searched for drivers", () => {
  const root = samplePort(['device_info.hcs', /moduleName = "\w+"/, 'moduleName = "NOWHERE"']);
  put(root, {
    [`${BOARD}/Makefile`]: '# device/soc/own/chip\n',
    [`${BOARD}/borrow.sh`]: 'cp -r device/soc/other/common/wifi .\n',
    'device/soc/own/spare/a.c': '',
    'device/soc/other/common/wifi/b.c': '',
    'device/soc/other/common/display/c.c': '',
  });
  expect(visitsOf(root, `${root}/${PRODUCT}`).filter((place) => /^device\/soc\/(own|other).*\.c$/.test(place))).toEqual(
    ['device/soc/own/spare/a.c', 'device/soc/other/common/wifi/b.c'],
  );
});

/** What a screen is sent while places are visited at these milliseconds. */
function shown(times, screen = {}, end = () => undefined) {
  vi.useFakeTimers({ now: 0 });
  vi.stubEnv('TERM', 'xterm');
  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
  const writes = [];
  try {
    withProgress({ isTTY: true, columns: 32, write: (text) => writes.push(text), ...screen }, (visit) => {
      for (const time of times) {
        vi.setSystemTime(time);
        visit?.(`/树/${time}/a/long/path`);
      }
      end();
    });
  } catch (error) {
    writes.push(error.message);
  }
  return writes;
}

test('progress starts after a second, fits one line, and is cleared at the end', () => {
  expect(shown([10, 1000, 1050, 1100])).toEqual([
    '\r\x1b[KChecking (2 read): /?/1000/a/lo',
    '\r\x1b[KChecking (4 read): /?/1100/a/lo',
    '\r\x1b[K',
  ]);
});

test('progress is cleared before an error', () => {
  expect(shown([1000], {}, () => expect.unreachable('failed')).slice(1)).toEqual([
    '\r\x1b[K',
    expect.stringContaining('failed'),
  ]);
});

test('a quick check, or one without a terminal, shows no progress', () => {
  expect([shown([10, 999]), shown([5000], { isTTY: false })]).toEqual([[], []]);
});

test('headers are read only when a driver is named by a macro, which is then found there', () => {
  const renamed = ['device_info.hcs', '"WREN_LAMP"', '"WREN_TORCH"'];
  const header = [`${BOARD}/torch/names.h`, undefined, '#define TORCH "WREN_TORCH"\n'];
  const source = [`${BOARD}/torch/torch.c`, undefined, 'E e = { .moduleName = TORCH };\nHDF_INIT(e);\n'];
  const without = samplePort(renamed, header, ['plain.c', '= PLAIN_NAME', '= "WREN_PLAIN"']);
  expect(visitsOf(without)).not.toContain(header[0]);
  expect(verdicts(without).join()).toContain('unknown-module');
  expect(verdicts(samplePort(renamed, header, source)).join()).not.toContain('unknown-module');
});
