import { hash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import { errorCode } from '../errors.js';

/** What tells a process from every other, even after its number is used again. */
export interface Identity {
  /** The same for processes that can see each other: one host, one boot, one container. */
  place: string;
  pid: number;
  /** In clock ticks since the boot, or `0` where the system does not say. */
  start: string;
}

let self: Identity | undefined;

/** The identity of this process. */
export function thisProcess(): Identity {
  if (!self) {
    const boot = optional(() => fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
    const container = optional(() => fs.readlinkSync('/proc/self/ns/pid'));
    const place = hash('sha256', [os.hostname(), boot, container].join()).slice(0, 12);
    // A sandbox may show the /proc of its host, whose numbers are not ours.
    const isOurs = optional(() => fs.readlinkSync('/proc/self')) === String(process.pid);
    self = { place, pid: process.pid, start: (isOurs ? statusOf(process.pid)?.start : undefined) ?? '0' };
  }
  return self;
}

/** Whether a process still runs, or undefined if that cannot be told from here. */
export function isRunning({ place, pid, start }: Identity): boolean | undefined {
  if (place !== thisProcess().place) return undefined;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) === 'ESRCH') return false;
  }
  const status = start === '0' || thisProcess().start === '0' ? undefined : statusOf(pid);
  return status && status.start === start && status.state !== 'Z';
}

function statusOf(pid: number): { state?: string; start?: string } | undefined {
  const text = optional(() => fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  // The fields follow the program's name, which may itself hold spaces and brackets.
  const fields = text?.slice(text.lastIndexOf(')') + 2).split(' ');
  return fields && { state: fields[0], start: fields[19] };
}

function optional(read: () => string): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
