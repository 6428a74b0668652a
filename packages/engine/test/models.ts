// Naive models, which share no code with the engine: a list of resident pages, oldest load first.

const least = (entries, key) => entries.reduce((best, entry) => (key(entry) < key(best) ? entry : best));

function secondChance(resident) {
  while (resident[0].referenced) {
    resident[0].referenced = false;
    resident.push(resident.shift());
  }
  return resident[0];
}

export const MODELS = {
  fifo: { victim: (resident) => resident[0] },
  lru: { victim: (resident) => least(resident, (entry) => entry.used) },
  clock: { victim: secondChance },
  "clock:load-bit=0": { victim: secondChance, loadBit: false },
  opt: {
    victim(resident, pages, time) {
      const unused = resident.filter((entry) => !pages.includes(entry.page, time));
      if (unused.length > 0) return least(unused, (entry) => entry.used);
      return least(resident, (entry) => -pages.indexOf(entry.page, time));
    },
  },
};

export function runModel(model, trace, frames, warmup) {
  const pages = [...trace.ids];
  const resident = [];
  const counts = { faults: 0, writeBacks: 0 };
  pages.forEach((page, time) => {
    let entry = resident.find((candidate) => candidate.page === page);
    if (entry) entry.referenced = true;
    else {
      if (time >= warmup) counts.faults++;
      if (resident.length === frames) {
        const [victim] = resident.splice(resident.indexOf(model.victim(resident, pages, time)), 1);
        if (victim.dirty && time >= warmup) counts.writeBacks++;
      }
      entry = { page, referenced: model.loadBit ?? true, dirty: false };
      resident.push(entry);
    }
    entry.used = time;
    entry.dirty ||= trace.flags[time] === 1;
  });
  return counts;
}
