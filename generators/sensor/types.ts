/** What upstream fixes for one type of sensor. */
export interface SensorType {
  /** Its word in upstream's folders, modules, symbols and functions. */
  stem: string;
  /** `enum SensorTag`. It is the sensor's id too, since user mode and some type drivers take one for the other. */
  id: number;
  /** The unit of data sheets, in which `data` and `range` are given. */
  unit: string;
  /** What user mode takes a reported value for, and how many of those make `unit`. */
  reported: [unit: string, perUnit: number];
  /** How many values an event has. */
  values: number;
  hasAxes?: true;
  /** Its `ReadData` fills an event that the type driver reports. The others report their own. */
  fillsEvent?: true;
  isOnChange?: true;
  /** The sources of a type driver that upstream does not build into LiteOS-A. */
  unbuiltOnLiteOs?: string[];
}

const TABLE = {
  accelerometer: {
    stem: 'accel',
    id: 1,
    unit: 'g',
    reported: ['millionths of g', 1e6],
    values: 3,
    hasAxes: true,
    fillsEvent: true,
  },
  gyroscope: {
    stem: 'gyro',
    id: 2,
    unit: 'degrees a second',
    reported: ['thousandths of a degree a second', 1000],
    values: 3,
    hasAxes: true,
  },
  magnetometer: {
    stem: 'magnetic',
    id: 6,
    unit: 'microteslas',
    reported: ['nanoteslas', 1000],
    values: 3,
    hasAxes: true,
  },
  // The other two values are colour temperature and infrared.
  light: { stem: 'als', id: 5, unit: 'lux', reported: ['thousandths of a lux', 1000], values: 3, fillsEvent: true },
  proximity: {
    stem: 'proximity',
    id: 12,
    unit: 'centimetres',
    reported: ['centimetres, 0 for near', 1],
    values: 1,
    isOnChange: true,
  },
  barometer: { stem: 'barometer', id: 8, unit: 'hectopascals', reported: ['pascals', 100], values: 1 },
  temperature: {
    stem: 'temperature',
    id: 9,
    unit: 'degrees Celsius',
    reported: ['tenths of a degree Celsius', 10],
    values: 1,
    unbuiltOnLiteOs: ['sensor_temperature_driver.c'],
  },
  humidity: {
    stem: 'humidity',
    id: 13,
    unit: 'percent',
    reported: ['hundredths of a percent', 100],
    values: 1,
    unbuiltOnLiteOs: ['sensor_humidity_driver.c'],
  },
  pedometer: {
    stem: 'pedometer',
    id: 266,
    unit: 'steps',
    reported: ['steps', 1],
    values: 1,
    unbuiltOnLiteOs: ['sensor_pedometer_driver.c'],
  },
  ppg: {
    stem: 'ppg',
    id: 3,
    unit: 'counts',
    reported: ['counts', 1],
    values: 1,
    unbuiltOnLiteOs: ['sensor_ppg_config.c', 'sensor_ppg_driver.c'],
  },
  hall: {
    stem: 'hall',
    id: 10,
    unit: '',
    reported: ['1 near a magnet, and 0 without', 1],
    values: 1,
    isOnChange: true,
  },
  gravity: { stem: 'gravity', id: 257, unit: 'g', reported: ['millionths of g', 1e6], values: 3 },
} satisfies Record<string, SensorType>;

export type TypeName = keyof typeof TABLE;

/** Upstream's type drivers, which are the same in every release. */
export const TYPES: Record<TypeName, SensorType> = TABLE;
