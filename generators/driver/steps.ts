import type { Step } from '../../lib/checklist.js';
import type { PortContext } from '../../lib/contribution.js';
import { namesOf, serviceOf } from './names.js';
import type { Driver } from './settings.js';

/** A driver's steps. `handlers` is the file that the user writes, and `client` the command, if it has one. */
export function stepsOf(driver: Driver, port: PortContext, handlers: string, client?: string): Step[] {
  const { name, commands, events } = driver;
  const { stem, prefix } = namesOf(name);
  const service = serviceOf(driver);
  const shared = { stage: 'devices', file: handlers, on: 'board' } as const;
  const log = port.system === 'small' ? 'dmesg' : `dmesg | grep ${stem}`;
  const once = driver.preload === 2 ? ', once a driver has requested it' : '';
  const steps: Step[] = [
    {
      ...shared,
      title: `The driver \`${name}\` starts`,
      edit: `write \`${prefix}Start\` and \`${prefix}Stop\``,
      verify: client ? `${client} ${service}` : log,
      expect: client ? `\`${service} is running\`.` : `\`started\`, from \`${stem}\`${once}.`,
      failure: `In \`dmesg\`, \`${stem}\` names a setting that it cannot read, or gives the error of \`${prefix}Start\`.`,
    },
  ];
  if (commands.length > 0) {
    steps.push({
      ...shared,
      title: `The driver \`${name}\` carries out its commands`,
      edit: `write each \`${prefix}Handle\` function${client ? ', and try it with the client' : ', and call it from another driver'}`,
      verify: client ? `${client} --help` : log,
      expect: client
        ? 'Each command with its arguments. Sent, it prints its outputs or `ok`.'
        : 'No `not written yet`.',
      failure:
        'Error -2, "not supported", is a handler that is not written yet. Error -3 is an input that was refused.',
    });
  }
  if (client && events.length > 0) {
    steps.push({
      ...shared,
      title: `The driver \`${name}\` sends its events`,
      edit: `call each \`${prefix}Send\` function where its event happens`,
      verify: `${client} ${service} --listen 30`,
      expect: 'A line for each event that you cause in those 30 seconds.',
      failure:
        'An event is lost unless a program listens already. An interrupt handler must leave the sending to a work queue.',
    });
  }
  return steps;
}
