import { readFileSync } from "node:fs";

/** The bytes in a core's second-level cache. Only Linux tells. */
export function cacheBytes(): number | undefined {
  try {
    const kibibytes = /^(\d+)K$/m.exec(readFileSync("/sys/devices/system/cpu/cpu0/cache/index2/size", "latin1"));
    return kibibytes ? 1024 * Number(kibibytes[1]) : undefined;
  } catch {
    return undefined;
  }
}
