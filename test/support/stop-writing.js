// Preloaded into the command, to stop it at one of its writes. STOP is "call number how", as in "renameSync 3 SIGKILL".
// With COUNT_CALLS set, it prints how often each call was made instead.

import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const [stoppedCall, stoppedAt, how] = (process.env.STOP ?? '').split(' ');
const counts = {};

function watch(owner, name) {
  const original = owner[name];
  owner[name] = function (...args) {
    counts[name] = (counts[name] ?? 0) + 1;
    if (name === stoppedCall && counts[name] === Number(stoppedAt)) {
      if (how === 'save') fs.appendFileSync(process.env.SAVED_FILE, 'saved meanwhile');
      else if (how.startsWith('SIG')) process.kill(process.pid, how);
      else throw Object.assign(new Error(how), { code: how });
    }
    return original.apply(this, args);
  };
}

const handle = await fs.promises.open(process.execPath);
watch(Object.getPrototypeOf(handle), 'writeFile');
await handle.close();
watch(fs.promises, 'mkdir');
watch(fs, 'renameSync');
watch(fs, 'writeFileSync');
syncBuiltinESMExports();
if (process.env.COUNT_CALLS) process.on('exit', () => console.log(JSON.stringify(counts)));
