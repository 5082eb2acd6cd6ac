// Times the commands against "node -e 0". docs/speed.md has the method.
import console from 'node:console';
import path from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import fs from 'fs-extra';
import { HDF, inScratch, JOBS, node } from './jobs.js';

const ROUNDS = 21;
const { DTB, OHOS_ROOT } = process.env;
const RK3568 = `${OHOS_ROOT}/vendor/hihope/rk3568`;

const realJobs = [
  DTB && {
    name: `hdf import ${path.basename(DTB)}`,
    words: (folder) => ['import', DTB, '--out', `${folder}/board.yaml`],
  },
  OHOS_ROOT && { name: "hdf check, upstream's rk3568", words: () => ['check', RK3568] },
  OHOS_ROOT && {
    name: 'hdf add led --dry-run, to that port',
    words: () => ['add', 'led', 'extra', '--set', 'gpio=77', '--dry-run', '--product', RK3568],
  },
].filter(Boolean);

function devices(count) {
  const words = (folder) => {
    const kinds = [(n) => ({ kind: 'led', gpio: n }), () => ({ kind: 'driver' })];
    const list = Array.from({ length: count }, (_, n) => ({ name: `unit${n}`, ...kinds[n % kinds.length](n) }));
    return ['generate', '--preset', 'minimal', '--set', `devices=${JSON.stringify(list)}`, '--out', folder];
  };
  return { name: `hdf generate, ${count} devices`, words };
}

function hcsNodes(count) {
  const words = (folder) => {
    const unit = (_, n) => `unit${n} :: unit { match_attr = "unit${n}"; id = ${n}; table = [1, 2, 3]; }\n`;
    const units = Array.from({ length: count }, unit).join('');
    const text = `root {\nmodule = "bench";\ntemplate unit { match_attr = ""; id = 0; rate = 100; }\n${units}}\n`;
    fs.outputFileSync(`${folder}/hdf.hcs`, text);
    return ['check', `${folder}/hdf.hcs`];
  };
  return { name: `hdf check, ${count} HCS nodes`, words };
}

const startUp = { name: 'node -e 0' };
const growths = [
  [devices(30), devices(300)],
  [hcsNodes(2000), hcsNodes(20_000)],
];
const jobs = [startUp, ...Object.values(JOBS), ...realJobs, ...growths.flat()];

const argumentsOf = (job, folder) => (job === startUp ? ['-e', '0'] : [HDF, ...job.words(folder)]);

function millisecondsOf(job) {
  return inScratch((folder) => {
    const args = argumentsOf(job, folder);
    const start = performance.now();
    node(...args);
    return performance.now() - start;
  });
}

// In a run of its own, which also fills the caches for those that are timed.
function peakOf(job) {
  return inScratch((folder) => {
    const probe = `${folder}/probe.cjs`;
    fs.writeFileSync(probe, `process.on('exit', () => console.error(process.resourceUsage().maxRSS));`);
    const kibibytes = /\d+\n$/.exec(node('--require', probe, ...argumentsOf(job, `${folder}/work`)))[0];
    return Number(kibibytes) / 1024;
  });
}

const peaks = new Map(jobs.map((job) => [job, peakOf(job)]));
// Each round runs every job once, so that a busy moment weighs on all of them alike.
const rounds = Array.from({ length: ROUNDS }, () => new Map(jobs.map((job) => [job, millisecondsOf(job)])));
const median = (job) => rounds.map((round) => round.get(job)).sort((a, b) => a - b)[(ROUNDS - 1) / 2];

const row = (name, ...cells) => console.log(name.padEnd(40) + cells.map((cell) => cell.padStart(8)).join(''));
console.log(`Node ${process.version}, medians of ${ROUNDS} runs\n`);
row('', 'ms', 'ratio', 'MiB');
for (const job of jobs)
  row(job.name, median(job).toFixed(0), (median(job) / median(startUp)).toFixed(2), peaks.get(job).toFixed(0));

console.log('\nTen times the input takes this many times the time above start-up:');
const above = (job) => median(job) - median(startUp);
for (const [small, large] of growths) row(large.name, '', (above(large) / above(small)).toFixed(2));

if (!DTB) console.log("\nSet DTB to a board's .dtb to time a real import.");
if (!OHOS_ROOT) console.log("\nSet OHOS_ROOT to a checkout to time the check of upstream's rk3568.");
