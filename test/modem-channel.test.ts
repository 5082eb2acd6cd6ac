import { setTimeout as pause } from 'node:timers/promises';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { BOARD, filesOf, need, put, run } from './helpers.js';
import { eventually, framed, HERE, PROBE, Program, SANITIZERS, workshop } from './modem/bench.js';

// A time-out is either never reached, or reached whatever the machine's speed, since the modem then stays silent.
const NEVER = 100_000;
const SOON = 50;

const shop = workshop();
put(shop.folder, filesOf('devices: [{ kind: modem, name: lte, tty: /dev/ttyUSB2 }]'));
const library = `${shop.folder}/${BOARD}/modem`;
const sources = fs.readdirSync(library).filter((file) => /^(at|net)_.*\.c$/.test(file));

describe.for([
  ['ASan and UBSan', SANITIZERS],
  ['TSan', ['-fsanitize=thread']],
])('the AT channel under %s', ([name, flags]) => {
  function start(context, modem, probeMs = NEVER) {
    const files = [`${HERE}/channel_driver.c`, ...sources.map((file) => `${library}/${file}`)];
    const program = shop.compile(context, name, [...flags, `-I${library}`, ...files]);
    // Without arguments it only exits. Older TSans cannot start under every kernel's address randomisation.
    const { stderr } = run(program, []);
    if (stderr.includes('FATAL: ThreadSanitizer')) context.skip(stderr.trim());
    const driver = new Program(program, [modem.tty, probeMs]);
    const send = (text, { prefix = '', timeout = NEVER, pdu = '' } = {}) =>
      driver.ask('send', text, prefix, timeout, pdu);
    return { modem, driver, send, events: () => driver.starting('event ') };
  }

  async function connect(context, answers, probeMs) {
    const modem = shop.modem(context, answers);
    await modem.plug();
    const bench = start(context, modem, probeMs);
    await bench.driver.prints('up');
    return bench;
  }

  test('sets the tty raw, with its speed and flow control', async (context) => {
    const { modem } = await connect(context);
    const mode = run(need(context, 'stty'), ['-a', '-F', modem.tty]).stdout.split(/[\s;]+/);
    expect(mode).toEqual(expect.arrayContaining(['57600', 'crtscts', 'clocal', 'cs8', '-icanon', '-echo', '-ixon']));
  });

  test('tells the results apart, and keeps only the lines that were asked for', async (context) => {
    const cases = [
      ['AT+A', ['+A: 1', '^VENDOR: 7', '+A: 2', 'OK'], 'ok|+A: 1|+A: 2'],
      ['AT+B', ['ERROR'], 'error'],
      ['AT+C', ['+CME ERROR: 10'], 'cme 10'],
      ['AT+D', ['+CME ERROR: SIM busy'], 'cme'],
      ['AT+E', ['+CMS ERROR: 331'], 'cms 331'],
      ['AT+F', ['OKAY', 'ERRORS', '+A: OK', 'OK '], 'ok|+A: OK'],
      ['ATD1;', ['BUSY'], 'no-carrier'],
    ];
    const { send } = await connect(context, Object.fromEntries(cases));
    const replies = await Promise.all(cases.map(([command]) => send(command, { prefix: '+A:' })));
    expect(replies).toEqual(cases.map(([, , reply]) => reply));
  });

  test('does not take the echo for a reply', async (context) => {
    const { modem, send } = await connect(context, { ATI: ['ATLAS 7', 'OK'] });
    modem.echo = true;
    expect(await send('ATI', { prefix: 'AT' })).toBe('ok|ATLAS 7');
  });

  test('joins lines that arrive byte by byte, among NULs', async (context) => {
    const { modem, send } = await connect(context, { 'AT+CSQ': [] });
    const reply = send('AT+CSQ', { prefix: '+CSQ:' });
    await modem.hears('AT+CSQ');
    for (const character of `\0${framed('+CSQ: 2\x000,99')}OK\n`) await pause(2, modem.write(character));
    expect(await reply).toBe('ok|+CSQ: 20,99');
  });

  test('drops all of an over-long line, and fails only the reply that it belongs to', async (context) => {
    const long = (start) => [1021, 1023, 1024, 9000].map((length) => `${start.padEnd(length, 'x')}ERROR`);
    const { send, events } = await connect(context, {
      'AT+A': [...long('RING'), '+A: 1', 'OK'],
      'AT+B': [...long('+A: '), 'OK'],
      'AT+C': [...Array(40).fill('+A: 1'), 'OK'],
      'AT+D': [...Array(5).fill('+A: '.padEnd(1000, 'x')), 'OK'],
    });
    expect(await send('AT+A', { prefix: '+A:' })).toBe('ok|+A: 1');
    expect(await send('AT+B', { prefix: '+A:' })).toBe('overflow');
    expect(await send('AT+C', { prefix: '+A:' })).toMatch(/^overflow/);
    expect(await send('AT+D', { prefix: '+A:' })).toMatch(/^overflow/);
    expect([await send('AT'), events()]).toEqual(['ok', []]);
  });

  test('passes on events from the middle of a reply', async (context) => {
    const { send, events } = await connect(context, {
      'AT+CLCC': ['+CLCC: 1', 'RING', '+CMT: ,2', '00AB', 'NO CARRIER', '+CLCC: 2', '+CREG: 1', 'OK'],
      'AT+CGSN': ['+CMT: ,2', '3500', '3599', '+CMT: ,9', 'OK'],
    });
    expect(await send('AT+CLCC', { prefix: '+CLCC:' })).toBe('ok|+CLCC: 1|+CLCC: 2');
    // Its PDU looks like the reply, and the second message never gets one.
    expect(await send('AT+CGSN', { prefix: '35' })).toBe('ok|3599');
    expect(events()).toEqual(['RING', '+CMT: ,2|00AB', 'NO CARRIER', '+CREG: 1', '+CMT: ,2|3500']);
  });

  test('sends a PDU at the prompt and not before, with or without echo', async (context) => {
    const { modem, send } = await connect(context, {
      'AT+CMGS=1': () => modem.write(`${framed('RING')}\r\n> `),
      'AT+CMGS=2': ['+CMS ERROR: 304'],
      '00AB^Z': ['+CMGS: 9', 'OK'],
    });
    expect(await send('AT+CMGS=2', { pdu: '00CDEF' })).toBe('cms 304');
    for (modem.echo of [false, true])
      expect(await send('AT+CMGS=1', { prefix: '+CMGS:', pdu: '00AB' })).toBe('ok|+CMGS: 9');
    expect(modem.heard).toEqual([PROBE, 'AT+CMGS=2', 'AT+CMGS=1', '00AB^Z', 'AT+CMGS=1', '00AB^Z']);
  });

  test('leaves a prompt that came too late', async (context) => {
    const { modem, send } = await connect(context, { 'AT+CMGS=1': [] });
    expect(await send('AT+CMGS=1', { pdu: '00AB', timeout: SOON })).toBe('timeout');
    expect(await send('AT')).toBe('ok');
    expect(modem.heard).toEqual([PROBE, 'AT+CMGS=1', '^[', PROBE, 'AT']);
  });

  test.for([['OK'], ['ERROR']])('does not give a late %s to the next command', async ([result], context) => {
    const { modem, driver, send } = await connect(context, { 'AT+A="secret"': [], 'AT+A?': ['+A: new', 'OK'] });
    modem.answers[PROBE] = () => {
      modem.say('+A: old', result);
      void pause(SOON).then(() => modem.say('+CMEE: 1', 'OK'));
    };
    const replies = [send('AT+A="secret"', { prefix: '+A:', timeout: SOON }), send('AT+A?', { prefix: '+A:' })];
    expect(await Promise.all(replies)).toEqual(['timeout', 'ok|+A: new']);
    expect(modem.heard).toEqual([PROBE, 'AT+A="secret"', PROBE, 'AT+A?']);
    expect(driver.starting('log ')).toContain(`${modem.tty}: no reply to AT+A`);
  });

  test('does not give the late answer to a probe to a command', async (context) => {
    const { send } = await connect(context, { 'AT+A': ['+CMEE: 1', 'OK', 'ERROR'] });
    expect(await send('AT+A')).toBe('error');
  });

  test('text cannot add a second command', async (context) => {
    const { modem, send } = await connect(context);
    const texts = ['ATD1\rATH', 'ATD1\nATH', 'AT\x1aAT', 'AT\bH', 'ATD\u008dATH', '+++', ''];
    const pdus = ['00\x1aATH\r', '0', 'xy'];
    const replies = [...texts.map((text) => send(text)), ...pdus.map((pdu) => send('AT+CMGS=1', { pdu }))];
    expect(new Set(await Promise.all(replies))).toEqual(new Set(['refused']));
    expect([await send('AT'), modem.heard]).toEqual(['ok', [PROBE, 'AT']]);
  });

  test('queues requests in order while the modem is busy, up to a limit', async (context) => {
    const { modem, send } = await connect(context, { 'AT+SLOW': [] });
    const slow = send('AT+SLOW');
    await modem.hears('AT+SLOW');
    const commands = Array.from({ length: 64 }, (_, index) => `AT+N=${index}`);
    const queued = commands.map((command) => send(command));
    expect(await send('AT+MORE')).toBe('full');
    modem.say('OK');
    expect(new Set(await Promise.all([slow, ...queued]))).toEqual(new Set(['ok']));
    expect(modem.heard).toEqual([PROBE, 'AT+SLOW', ...commands]);
  });

  test('outlives a tty that appears late, goes away in mid-reply, and returns', async (context) => {
    const { modem, driver, send } = start(context, shop.modem(context, { 'AT+A': () => modem.write('\r\n+A: 1') }));
    expect(await send('AT')).toBe('closed');
    await pause(100);
    expect(driver.starting('log ')).toEqual([`${modem.tty}: No such file or directory`]);

    await modem.plug();
    await driver.prints('up');
    const replies = [send('AT+A'), send('AT+B')];
    await modem.hears('AT+A');
    await modem.unplug();
    expect(await Promise.all(replies)).toEqual(['closed', 'closed']);
    await driver.prints('down');

    await modem.plug();
    await driver.prints('up');
    expect(await send('AT')).toBe('ok');
    await modem.unplug();
    await driver.prints('down');
  });

  test('gives up on a modem that falls silent, and starts it again when it answers', async (context) => {
    const { modem, driver, send } = await connect(context, { 'AT+A': [] }, SOON);
    const alive = modem.answers[PROBE];
    // A reply to this shows that every earlier probe has been answered.
    expect(await send('AT')).toBe('ok');
    modem.answers[PROBE] = [];
    expect(await send('AT+A', { timeout: SOON })).toBe('timeout');
    await driver.prints('down');
    expect(await send('AT')).toBe('closed');
    modem.answers[PROBE] = alive;
    await driver.prints('up');
    expect(await send('AT')).toBe('ok');
  });

  test('starts a modem again that has restarted', async (context) => {
    const { driver } = await connect(context);
    await driver.ask('restart');
    await eventually(() => driver.lines.filter((line) => !line.includes(' '))).toEqual(['up', 'down', 'up']);
  });

  test('stopping answers the running request and the queued ones', async (context) => {
    const { modem, driver, send } = await connect(context, { 'AT+A': [] });
    const replies = [send('AT+A'), send('AT+B')];
    await modem.hears('AT+A');
    await driver.stop();
    expect(await Promise.all(replies)).toEqual(['closed', 'closed']);
  });

  test('reads the addresses of a context in each notation, and nothing from a wrong one', async (context) => {
    const { driver } = await connect(context);
    const read = (...tails) => driver.ask('address', ...tails.map((tail) => `+CGCONTRDP: 1,5,"a,b",${tail}`));
    const dotted = (last) => `32.1.13.184.${'0.'.repeat(11)}${last}`;
    const v4 = '"10.0.0.2.255.255.255.252","10.0.0.1","10.0.0.53","0.0.0.0","","",0,0,1400';
    const v6 = `"${dotted(2)}${'.255'.repeat(8)}${'.0'.repeat(8)}","${dotted(1)}","${dotted(5)}","${dotted(6)}"`;
    expect(await read(v4, v6, v4)).toBe(
      '10.0.0.2/30 2001:db8::2/64|10.0.0.1 2001:db8::1|10.0.0.53 2001:db8::5|2001:db8::6|1400',
    );
    expect(await read('10.0.0.2,,10.0.0.53')).toBe('10.0.0.2|0.0.0.0|10.0.0.53||0');
    expect(await read('"2001:DB8::2/56"')).toBe('2001:db8::2/56|::|||0');
    expect(await read('"2001:db8::2 ffff:ffff::","fe80::1"')).toBe('2001:db8::2/32|fe80::1|||0');
    expect(await read('', '"10.0.0"', '"10.0.0.256"', `"${'1.'.repeat(40)}1"`, '"10.0.0.2', '"::g"')).toBe('||||0');
  });
});
