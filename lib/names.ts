/** `front-led` as `front_led`. */
export function snake(name: string): string {
  return name.replaceAll('-', '_');
}

/** `front-led` as `FRONT_LED`. */
export function upper(name: string): string {
  return snake(name).toUpperCase();
}

/** `front-led` as `FrontLed`. */
export function pascal(name: string): string {
  return name.replace(/(?:^|[_-]+)(.?)/g, (_, letter: string) => letter.toUpperCase());
}

/** Whether upstream's code opens a kernel service of this name, and would take another driver for its own. */
export function isUpstreamService(name: string): boolean {
  return /^(dev_mgr|devsvc_mgr|hdf_kevent|hdfwifi|hdf_(audio|input|sensor)_\w+)$/.test(name);
}

/** 17 as `0x11`, with at least `digits` digits. */
export function hex(value: number | bigint, digits = 2): string {
  return `0x${value.toString(16).padStart(digits, '0')}`;
}
