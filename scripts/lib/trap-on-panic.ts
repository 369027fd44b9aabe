/**
 * Makes each panic in a WebAssembly file trap at once. The page has no panic hook, so a panic traps anyway and its
 * message goes nowhere. Binaryen can then drop the code that would have written it, and gzip finds nothing left
 * of the lines and columns that it would have named.
 */

import { readFileSync, writeFileSync } from "node:fs";
import binaryen from "binaryen";

/** None of these returns. */
const PANICS = /^(core|alloc)(\[\w+\])?::(panicking::(panic|assert_failed)|(option|result)::(unwrap|expect)_failed|str::slice_error_fail|slice::index::slice_index_fail|cell::panic_already|raw_vec::(capacity_overflow|handle_error)|alloc::handle_alloc_error)/;

// Binaryen's types have this on a module, and its code has it here.
const { Function: functions } = binaryen as unknown as Pick<binaryen.Module, "Function">;

const [, , file = ""] = process.argv;
const bytes = readFileSync(file);

/** A location is four words: the address and the length of a file's name, a line and a column. */
function blankLocations(): void {
  // Binaryen's types lack this.
  const unchanged = binaryen.readBinary(bytes) as binaryen.Module & { getDataSegmentInfo(segment: binaryen.DataSegmentRef): binaryen.MemorySegmentInfo };
  const { offset, data } = unchanged.getDataSegmentInfo(unchanged.getDataSegment(".rodata"));
  const constants = bytes.subarray(bytes.indexOf(Buffer.from(data))).subarray(0, data.byteLength);
  for (let at = 0; at + 16 <= constants.length; at += 4) {
    const [address = 0, length = 0, line = 0, column = 0] = [0, 4, 8, 12].map((word) => constants.readUInt32LE(at + word));
    const name = address >= offset && length < 200 ? constants.toString("latin1", address - offset, address - offset + length + 1) : "";
    if (name.endsWith(".rs\0") && line > 0 && line < 20_000 && column > 0 && column < 200) constants.fill(0, at, at + 16);
  }
}

blankLocations();
const module = binaryen.readBinary(bytes);
for (let index = 0; index < module.getNumFunctions(); index++) {
  const each = module.getFunctionByIndex(index);
  if (PANICS.test(binaryen.getFunctionInfo(each).name)) functions.setBody(each, module.unreachable());
}
binaryen.setDebugInfo(true);
writeFileSync(file, module.emitBinary());
