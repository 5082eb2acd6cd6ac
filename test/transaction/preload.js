// Sends this process $SIGNAL in the middle of write call number $AT, and of each later one.
import fs from 'node:fs';
import process from 'node:process';
import { intercept } from './calls.js';

const { SIGNAL, AT } = process.env;

intercept(fs, ({ index, whole, half }) => {
  if (index >= Number(AT)) {
    if (SIGNAL === 'SIGKILL') half();
    process.kill(process.pid, SIGNAL);
  }
  return whole();
});
