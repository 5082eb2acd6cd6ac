import { number } from '../hcs/tree.js';
import { quote } from '../text.js';
import { type DeviceNode, placeOf, startsBefore, type Tree } from './hosts.js';

// Each with the function that a controller calls, and that fails without the manager. GPIO's does not.
const MANAGED = { I2C: 'I2cCntlrAdd', I3C: 'I3cCntlrAdd', ADC: 'AdcDeviceAdd', DAC: 'DacDeviceAdd' };

// By module: the service without its number, the attribute that holds the number, and who looks the service up.
const INDEPENDENT: Partial<Record<string, [service: string, attribute: string, opener: string]>> = {
  HDF_PLATFORM_SPI: ['HDF_PLATFORM_SPI', 'busNum', 'SpiOpen'],
  HDF_PLATFORM_UART: ['HDF_PLATFORM_UART', 'num', 'UartOpen'],
  HDF_PLATFORM_PWM: ['HDF_PLATFORM_PWM', 'num', 'PwmOpen'],
  HDF_PLATFORM_WATCHDOG: ['HDF_PLATFORM_WATCHDOG', 'id', 'WatchdogOpen'],
};

/** The order and the service names that the platform buses depend on. */
export function checkBuses(nodes: DeviceNode[], tree: Tree): void {
  for (const [bus, call] of Object.entries(MANAGED)) {
    const name = `HDF_PLATFORM_${bus}_MANAGER`;
    const manager = nodes.find(({ module }) => module === name);
    for (const each of nodes) {
      const isCertain = each.driver?.calls.includes(call) === true;
      // Without its source, a controller is known by standing beside its manager.
      if (isCertain || (!each.driver && each.node.parent === manager?.node.parent))
        checkOrder(each, manager, name, isCertain, tree);
    }
  }
  for (const each of nodes) checkService(each, tree);
}

function checkOrder(
  controller: DeviceNode,
  manager: DeviceNode | undefined,
  name: string,
  isCertain: boolean,
  tree: Tree,
): void {
  const { module, node, priority } = controller;
  const severity = isCertain ? 'error' : 'warning';
  if (!manager) {
    if (!tree.isComplete) return;
    const help = `Add a node with that moduleName and serviceName, policy 2, and a priority below ${priority}.`;
    tree.report.add(
      'bus-manager',
      placeOf(node, 'moduleName'),
      `there is no ${name}: ${module} cannot add its controllers`,
      help,
    );
  } else if (startsBefore(manager, controller) === false) {
    const message = `${module} starts before ${name}, and so cannot add its controllers`;
    const help = `Load the manager at boot, and give it a lower priority number than this node's ${priority}, in the same host.`;
    tree.report.add('bus-manager', placeOf(node, 'priority'), message, help, severity);
  }
}

function checkService({ module, service, policy, node, config }: DeviceNode, { report }: Tree): void {
  const place = placeOf(node, 'serviceName');
  const isPublished = policy === 1 || policy === 2;
  if (/^HDF_PLATFORM_\w+_MANAGER$/.test(module) && isPublished && service !== module) {
    const message = `user space looks for this bus under ${module}, and does not find ${quote(service)}`;
    report.add('bus-service', place, message, `Write "${module}".`, 'warning');
  }
  if (module === 'HDF_PLATFORM_RTC' && service !== module)
    report.add(
      'bus-service',
      place,
      `RtcOpen looks for ${module}, and does not find ${quote(service)}`,
      `Write "${module}".`,
    );
  if (/^HDF_PLATFORM_(SDIO|EMMC)$/.test(module) && !/^HDF_PLATFORM_MMC_\d+$/.test(service)) {
    const message = `user space looks for this host under HDF_PLATFORM_MMC_<n>, and does not find ${quote(service)}`;
    report.add('bus-service', place, message, 'Write that, with the hostId for <n>.', 'warning');
  }
  const [stem, key = '', opener = ''] = INDEPENDENT[module] ?? [];
  if (stem === undefined) return;
  const own = number(config, key);
  const named = new RegExp(`^${stem}_(0|[1-9]\\d*)$`).exec(service)?.[1];
  const help = `Write "${stem}_${own ?? '<n>'}".`;
  if (named === undefined)
    report.add('bus-service', place, `${opener} looks for ${stem}_<n>, and does not find ${quote(service)}`, help);
  else if (!isPublished)
    report.add(
      'bus-service',
      placeOf(node, 'policy'),
      `policy ${policy} publishes nothing: ${opener} does not find ${service}`,
      'Use 1, or 2 for user space too.',
    );
  else if (own !== undefined && own !== Number(named))
    report.add(
      'bus-service',
      place,
      `its configuration has ${key} = ${own}: ${opener}(${named}) opens number ${own}`,
      help,
      'warning',
    );
}
