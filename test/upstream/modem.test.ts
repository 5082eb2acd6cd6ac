import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { BOARD, filesOf, need, PRODUCT, put, read, run, scratch } from '../helpers.js';
import { eventually, HERE, Program, SANITIZERS, workshop } from '../modem/bench.js';
import { checkouts } from './checkout.js';

const ADAPTER = 'base/telephony/ril_adapter';
const HILOG = 'base/hiviewdfx/hilog';

// The loopback interface is there and up on any machine, so the library only reads its flags.
const DEVICES = `devices:
  - kind: modem
    name: a
    tty: /dev/ttyFirst
    interface: lo
    startup: ['AT+OWN="x",1']
    connect: ['AT+JOIN={cid},1']
    disconnect: ['AT+JOIN={cid},0']
  - { kind: modem, name: b, tty: /dev/ttySecond, interface: no-such-link }`;

const STANDARD = {
  'AT+CFUN?': ['+CFUN: 1', 'OK'],
  'AT+CPIN?': ['+CPIN: READY', 'OK'],
};

// HRilErrNumber
const FAILURE = 'error 1';
const INVALID = 'error 2';
const UNSENT = 'error 4';

const failed = (op, error) => (op === 'SendGsmSms' ? `${error} ref=-1 code=-1` : error);
const calls = (...each) => [...each.map((call) => `+CLCC: ${call}`), 'OK'];
const shop = workshop();

describe.for(checkouts())('the modem library on OpenHarmony $release', ({ root, release }) => {
  const files = filesOf(DEVICES, `release=${release}`);
  const tree = `${shop.folder}/${release}`;
  const include = `${root}/${ADAPTER}/interfaces/innerkits/include`;
  const has = (header, pattern) => pattern.test(read(include, header));

  function needCheckedOut(context, ...folders) {
    const absent = folders.find((folder) => !fs.existsSync(`${root}/${folder}`));
    if (absent) context.skip(`${absent} is not checked out`);
  }

  function build(context) {
    needCheckedOut(context, ADAPTER, HILOG);
    const config = `${PRODUCT}/modem/modem_config.c`;
    // Relative names, so that each test has ttys of its own.
    put(tree, { ...files, [config]: files[config].replaceAll('/dev/', '') });
    const sources = [...files[`${BOARD}/modem/BUILD.gn`].matchAll(/"(\w+\.c)"/g)].map(([, file]) => file);
    // GCC does not know the format attribute in hilog's header.
    const flags = [...SANITIZERS, `-I${include}`, '-isystem', `${root}/${HILOG}/interfaces/native/innerkits/include`];
    const library = shop.compile(context, `${release}/library.so`, [
      ...[...flags, '-shared', '-fPIC', '-fvisibility=hidden', `-I${tree}/${BOARD}/modem`],
      ...[config, ...sources.map((file) => `${BOARD}/modem/${file}`)].map((file) => `${tree}/${file}`),
    ]);
    const host = shop.compile(context, `${release}/host`, [
      ...(has('hril_vendor_call_defs.h', /char \*name;/) ? ['-DHAS_CALL_NAME'] : []),
      ...(has('hril_vendor_sim_defs.h', /char \*iccid;/) ? ['-DHAS_CARD_ICCID'] : []),
      ...[...flags, '-rdynamic', `${HERE}/ril_host.c`, '-ldl'],
    ]);
    return { library, host };
  }

  /** A host with both modems unplugged. */
  function load(context, answers) {
    const { library, host } = build(context);
    const [modem, second] = [0, 1].map(() => shop.modem(context, { ...STANDARD, ...answers }));
    const cwd = scratch();
    fs.symlinkSync(modem.tty, `${cwd}/ttyFirst`);
    fs.symlinkSync(second.tty, `${cwd}/ttySecond`);
    const program = new Program(host, [library], cwd);
    return { modem, second, program, ask: (op, ...args) => program.ask(op, 0, ...args) };
  }

  /** A host whose first modem has started. `sent` takes the commands heard so far, apart from queries. */
  async function start(context, answers) {
    const bench = load(context, answers);
    await bench.modem.plug();
    await bench.program.prints('event 0 radio 1');
    await bench.program.prints('event 0 sim');
    const startup = bench.modem.heard.splice(0);
    const sent = () => bench.modem.heard.splice(0).filter((command) => !/\?$|^AT\+CLCC$/.test(command));
    return { ...bench, startup, sent };
  }

  test('what the port names exists', (context) => {
    needCheckedOut(context, ADAPTER, HILOG, 'drivers/peripheral/ril');
    const kits = [ADAPTER, HILOG].flatMap((folder) => {
      const { name, build } = fs.readJsonSync(`${root}/${folder}/bundle.json`).component;
      return build.inner_kits.map((kit) => `${name}:${kit.name.split(':').at(-1)}`);
    });
    const [deps] = /external_deps = \[[^\]]*/.exec(files[`${BOARD}/modem/BUILD.gn`]);
    expect(kits).toEqual(expect.arrayContaining(deps.match(/\w+:\w+/g)));
    const [param] = /^.*vendorlib.path/m.exec(files[`${PRODUCT}/etc/param/product_kiosk.para`]);
    expect(read(root, `${ADAPTER}/services/hril_hdf/src/hril_hdf.c`)).toContain(`"${param}"`);
    expect(read(root, 'drivers/peripheral/ril/interfaces/hdi_service/BUILD.gn')).toContain('("libril_driver")');
  });

  test('it exports only its entry', (context) => {
    const { stdout } = run(need(context, 'nm'), ['-D', '--defined-only', build(context).library]);
    expect(stdout.match(/(?<= T )[A-Z]\w*/g)).toEqual(['RilInitOps']);
  });

  test('without a modem every op replies, and each slot comes and goes by itself', async (context) => {
    const { modem, second, program, ask } = load(context, { 'AT+CGSN': ['RING', '490154203237518', 'OK'] });
    expect(await ask('GetRadioState')).toBe('ok -1');
    const ops = `GetCallList Answer Reject SetRadioState GetImei GetSimStatus GetSimImsi GetSignalStrength
      GetOperatorInfo GetCsRegStatus GetPsRegStatus ActivatePdpContext`.split(/\s+/);
    const more = [
      ['Dial', 1],
      ['Hangup', 1],
      ['DeactivatePdpContext', 1],
      ['SendGsmSms', '', '01'],
    ];
    for (const [op, ...args] of [...ops.map((op) => [op]), ...more])
      expect(await ask(op, ...args), op).toBe(failed(op, UNSENT));
    expect(await program.ask('GetImei', 2)).toBe(INVALID);

    await second.plug();
    await program.prints('event 1 radio 1');
    expect([await program.ask('GetImei', 1), await ask('GetImei')]).toEqual(['ok 490154203237518', UNSENT]);
    await modem.plug();
    await program.prints('event 0 radio 1');
    await second.unplug();
    await program.prints('event 1 radio -1');
    expect(await ask('GetRadioState')).toBe('ok 1');
  });

  test('start-up, and the radio', async (context) => {
    const { modem, program, ask, startup, sent } = await start(context, { 'AT+C5GREG=2': ['ERROR'] });
    expect(startup).toEqual(expect.arrayContaining(['AT+CMEE=1', 'AT+CREG=2', 'AT+OWN="x",1', 'AT+CNMI=2,2']));

    Object.assign(modem.answers, { 'AT+CFUN=4': ['ERROR'], 'AT+CFUN?': ['+CFUN: 0', 'OK'] });
    expect([await ask('SetRadioState', 0, 0), await ask('SetRadioState', 7, 0)]).toEqual(['ok', INVALID]);
    await program.prints('event 0 radio 0');
    expect([await ask('GetRadioState'), sent()]).toEqual(['ok 0', ['AT+CFUN=4', 'AT+CFUN=0']]);

    Object.assign(modem.answers, STANDARD);
    for (const restart of [() => ask('SetRadioState', 1, 1), () => modem.say('RDY')]) {
      await restart();
      await program.prints('event 0 radio -1');
      await program.prints('event 0 radio 1');
      expect(sent()).toContain('AT+OWN="x",1');
    }
  });

  test('an outgoing call', async (context) => {
    const { modem, program, ask, sent } = await start(context);
    const list = (...each) => (modem.answers['AT+CLCC'] = calls('3,1,0,1,0,"",128', ...each));
    modem.answers['ATD+15550100I;'] = () => list('1,0,2,0,0,"+15550100",145').slice(-1);
    expect(await ask('Dial', '+15550100', 1)).toBe('ok');
    await program.prints('event 0 calls');
    expect(await ask('GetCallList')).toBe('ok [1 dir=0 state=2 +15550100/145]');

    // The modem does not say that the other side has picked up.
    const events = () => program.starting('event 0 calls').length;
    const before = events();
    list('1,0,0,0,0,"+15550100",145');
    await eventually(events).toBeGreaterThan(before);
    expect(await ask('GetCallList')).toBe('ok [1 dir=0 state=0 +15550100/145]');
    expect([await ask('Hangup', 1), sent()]).toEqual(['ok', ['ATD+15550100I;', 'AT+CHUP']]);
    list();
    expect([await ask('GetCallList'), await ask('GetCallFailReason')]).toEqual(['ok', 'ok 16']);
  });

  test('a busy line', async (context) => {
    const { program, ask } = await start(context, { 'ATD5550100;': ['BUSY'] });
    expect(await ask('Dial', '5550100')).toBe('error 5');
    await eventually(() => program.starting('event 0 calls')).toHaveLength(2);
    expect(await ask('GetCallFailReason')).toBe('ok 17');
  });

  test('an incoming call, a waiting one, and their end', async (context) => {
    const { modem, program, ask, sent } = await start(context);
    modem.say('RING');
    await program.prints('event 0 calls');
    modem.answers['AT+CLCC'] = calls('1,1,4,0,0');
    expect(await ask('GetCallList')).toBe('ok [1 dir=1 state=4 /129]');
    expect([await ask('Answer'), await ask('Reject'), sent()]).toEqual(['ok', 'ok', ['ATA', 'AT+CHUP']]);

    modem.answers['AT+CLCC'] = calls('1,1,0,0,0', '2,1,5,0,0,"5550101",129,"Doe, J"');
    expect(await ask('GetCallList')).toBe('ok [1 dir=1 state=0 /129] [2 dir=1 state=5 5550101/129]');
    for (const [op, ...args] of [['Answer'], ['Reject'], ['Hangup', 1]]) expect(await ask(op, ...args)).toBe('ok');
    expect(sent()).toEqual(['AT+CHLD=2', 'AT+CHLD=0', 'AT+CHLD=11']);

    await ask('GetCallList');
    const before = program.starting('event 0 calls').length;
    modem.say('NO CARRIER');
    await eventually(() => program.starting('event 0 calls')).toHaveLength(before + 1);
  });

  test('a call that is lost with the modem is reported', async (context) => {
    const { modem, program, ask } = await start(context);
    modem.answers['AT+CLCC'] = calls('1,1,0,0,0');
    await ask('GetCallList');
    const before = program.starting('event 0 calls').length;
    modem.answers['AT+CLCC'] = () => (modem.heard.includes('AT+CMEE=1') ? calls() : calls('1,1,0,0,0'));
    modem.say('RDY');
    await eventually(() => program.starting('event 0 calls').slice(before)).not.toEqual([]);
  });

  test("a caller's text cannot add a command", async (context) => {
    const { ask, sent } = await start(context);
    const orders = [
      ...['1;+CFUN=0', '1\rATH', '', '1'.repeat(200)].map((number) => ['Dial', number]),
      ...['a";+CFUN=0;"', 'a\\22', 'a\rATH', 'a'.repeat(200)].flatMap((text) =>
        [0, 1, 3, 4].map((place) => ['ActivatePdpContext', ...['a', 'IP', 1, 'u', 'p'].with(place, text)]),
      ),
      ...['01\x1aATH\r', '012', '', '01'.repeat(165)].map((pdu) => ['SendGsmSms', '', pdu]),
      ['SendGsmSms', '\x1bATH\r', '01'],
      ['Hangup', 0],
      ['DeactivatePdpContext', -1],
    ];
    for (const [op, ...args] of orders) expect(await ask(op, ...args), `${op} ${args}`).toBe(failed(op, INVALID));
    expect([await ask('GetRadioState'), sent()]).toEqual(['ok 1', []]);
  });

  test('the SIM, which is slow to start, and then locked and gone', async (context) => {
    const { modem, program, ask } = load(context, {
      'AT+CPIN?': ['+CME ERROR: 14'],
      'AT+CIMI': ['001010123456789', 'OK'],
      'AT+CRSM=192,12258': ['+CRSM: 144,0,"62178202412183022FE2"', 'OK'],
      'AT+CRSM=176,12258,0,0,10': ['+CRSM: 144,0,"981000214365870921F3"', 'OK'],
      'AT+CNMI=2,2': ['ERROR'],
    });
    const iccid = (digits) => (has('hril_vendor_sim_defs.h', /char \*iccid;/) ? ` iccid=${digits}` : '');
    await modem.plug();
    await modem.hears('AT+CPIN?');
    expect(await ask('GetSimStatus')).toBe(`ok state=-1 type=0${iccid('')}`);
    Object.assign(modem.answers, STANDARD);
    await program.prints('event 0 sim');
    expect(modem.heard).toContain('AT+CNMI=1,2');
    expect(await ask('GetSimStatus')).toBe(`ok state=1 type=2${iccid('8901001234567890123')}`);
    expect(await ask('GetSimImsi')).toBe('ok 001010123456789');

    modem.answers['AT+CPIN?'] = ['+CPIN: SIM PIN', 'OK'];
    modem.answers['AT+CRSM=192,12258'] = ['+CRSM: 144,0,"0000000A2FE204"', 'OK'];
    modem.say('+CPIN: SIM PIN');
    await program.prints('event 0 sim');
    expect(await ask('GetSimStatus')).toMatch(/^ok state=2 type=1/);
    modem.answers['AT+CPIN?'] = modem.answers['AT+CIMI'] = ['+CME ERROR: 10'];
    expect([await ask('GetSimStatus'), await ask('GetSimImsi')]).toEqual([`ok state=0 type=0${iccid('')}`, 'error 11']);
  });

  test('signal and operator', async (context) => {
    const { modem, ask } = await start(context, { 'AT+CSQ': ['+CSQ: 20,99', 'OK'] });
    for (const [answer, signal] of [
      [['+CESQ: 99,99,255,255,20,46', 'OK'], 'gsm=0 wcdma=0 lte=-95/-10 nr=0'],
      [['+CESQ: 40,0,31,30,255,255,60,70,80', 'OK'], 'gsm=-71 wcdma=-90 lte=0/0 nr=-87'],
      [['+CESQ: 99,99,255,255,255,255', 'OK'], 'gsm=-73 wcdma=0 lte=0/0 nr=0'],
      [['ERROR'], 'gsm=-73 wcdma=0 lte=0/0 nr=0'],
    ]) {
      modem.answers['AT+CESQ'] = answer;
      expect(await ask('GetSignalStrength')).toBe(`ok ${signal}`);
    }

    modem.answers['AT+COPS?'] = () => {
      const format = modem.heard.at(-2).at(-1);
      return [`+COPS: 0,${format},"${['Test, Ltd', 'Test', '00101'][format]}",7`, 'OK'];
    };
    expect(await ask('GetOperatorInfo')).toBe('ok Test, Ltd|Test|00101');
    modem.answers['AT+COPS?'] = ['+COPS: 0', 'OK'];
    expect(await ask('GetOperatorInfo')).toBe('ok ||');
  });

  test('registration', async (context) => {
    const { modem, program, ask } = await start(context, {
      'AT+CREG?': ['+CREG: 1,"0001","2",0', '+CREG: 2,5,"1A2B","C3D4E5",2', 'OK'],
      'AT+C5GREG?': ['ERROR'],
      'AT+CEREG?': ['+CEREG: 2,1,"00FF","01020304",7', 'OK'],
      'AT+CGREG?': ['+CGREG: 2,0', 'OK'],
    });
    expect(await ask('GetCsRegStatus')).toBe('ok status=5 area=1a2b cell=c3d4e5 tech=3');
    await program.prints('event 0 cs status=1 area=1 cell=2 tech=1');
    const lte = 'status=1 area=ff cell=1020304 tech=9';
    expect(await ask('GetPsRegStatus')).toBe(`ok ${lte}`);
    modem.say('+CGREG: 0');
    await program.prints(`event 0 ps ${lte}`);
    modem.answers['AT+CEREG?'] = ['+CEREG: 2,2', 'OK'];
    modem.say('+CEREG: 2');
    await program.prints('event 0 ps status=2 area=0 cell=0 tech=0');
  });

  test('SMS', async (context) => {
    const [submit, deliver] = ['01000491214300000141', '0004049121430000520101000000000141'];
    const { modem, program, ask, sent } = await start(context, {
      'AT+CMGS=10': () => modem.write('\r\n> '),
      [`00${submit}^Z`]: ['+CMT: ,16', deliver, '+CMGS: 42', 'OK'],
      [`03912143${submit}^Z`]: ['+CMS ERROR: 38'],
    });
    expect(await ask('SendGsmSms', '', submit)).toBe('ok ref=42 code=0');
    expect(sent()).toEqual(['AT+CMGF=0', 'AT+CMGS=10', `00${submit}^Z`]);
    await program.prints(`event 0 sms ${deliver}`);
    expect(await ask('SendGsmSms', '03912143', submit)).toBe(`${FAILURE} ref=-1 code=38`);
  });

  describe('data', () => {
    const address = (cid) => [`+CGCONTRDP: ${cid},5,"web","10.0.0.2.255.0.0.0","10.0.0.1","10.0.0.53"`, 'OK'];
    const active = (cid) => `ok cid=${cid} active=1 reason=0 IP lo 10.0.0.2/8 via 10.0.0.1 dns 10.0.0.53`;
    const ATTACHED = {
      'AT+CGDCONT?': ['+CGDCONT: 1,"IP","Web"', '+CGDCONT: 2,"IPV4V6","ims"', 'OK'],
      'AT+CGACT?': ['+CGACT: 1,1', '+CGACT: 2,0', 'OK'],
      'AT+CGCONTRDP=1': address(1),
      'AT+CGCONTRDP=3': address(3),
    };

    test("a new APN leaves the modem's own contexts alone, and takes the one interface", async (context) => {
      const { ask, sent } = await start(context, ATTACHED);
      expect(await ask('ActivatePdpContext', 'corp', 'IP', 2, 'me', 'p,w')).toBe(active(3));
      expect(await ask('ActivatePdpContext', 'web', 'IP')).toBe('ok cid=-1 active=0 reason=65');
      expect(await ask('DeactivatePdpContext', 3)).toBe('ok');
      expect(sent()).toEqual([
        ...['AT+CGDCONT=3,"IP","corp"', 'AT+CGAUTH=3,2,"me","p,w"', 'AT+CGACT=1,3', 'AT+JOIN=3,1', 'AT+CGCONTRDP=3'],
        ...['AT+JOIN=3,0', 'AT+CGACT=0,3'],
      ]);
    });

    test('the bearer of the attach is used as it is, and its loss is reported', async (context) => {
      const { modem, program, ask, sent } = await start(context, ATTACHED);
      expect([await ask('ActivatePdpContext', 'web', 'IP'), sent()]).toEqual([
        active(1),
        ['AT+JOIN=1,1', 'AT+CGCONTRDP=1'],
      ]);
      modem.answers['AT+CGACT?'] = ['+CGACT: 1,0', 'OK'];
      modem.say('+CGEV: NW PDN DEACT 1');
      await program.prints('event 0 context cid=1 active=0 reason=1');
      expect(await ask('ActivatePdpContext', 'web', 'IP')).toBe(active(1));
      await modem.unplug();
      await program.prints('event 0 context cid=1 active=0 reason=1');
    });

    test('without its interface, activation fails and is undone', async (context) => {
      const { second, program } = load(context, ATTACHED);
      await second.plug();
      await program.prints('event 1 sim');
      expect(await program.ask('ActivatePdpContext', 1, 'corp')).toBe(FAILURE);
      expect(second.heard).toEqual(expect.arrayContaining(['AT+CGACT=1,3', 'AT+CGACT=0,3']));
      expect(program.starting('log ')).toContain('no-such-link: No such device');
    });
  });
});
