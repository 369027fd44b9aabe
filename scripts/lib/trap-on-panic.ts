/**
 * Makes each panic in a WebAssembly file trap at once. The page has no panic hook, so a panic traps anyway and its
 * message goes nowhere. Binaryen can then drop the code that would have written it.
 */

import { readFileSync, writeFileSync } from "node:fs";
import binaryen from "binaryen";

/** None of these returns. */
const PANICS = /^(core|alloc)(\[\w+\])?::(panicking::(panic|assert_failed)|(option|result)::(unwrap|expect)_failed|str::slice_error_fail|slice::index::slice_index_fail|cell::panic_already|raw_vec::(capacity_overflow|handle_error)|alloc::handle_alloc_error)/;

// Binaryen's types have this on a module, and its code has it here.
const { Function: functions } = binaryen as unknown as Pick<binaryen.Module, "Function">;

const [, , file = ""] = process.argv;
const module = binaryen.readBinary(readFileSync(file));
for (let index = 0; index < module.getNumFunctions(); index++) {
  const each = module.getFunctionByIndex(index);
  if (PANICS.test(binaryen.getFunctionInfo(each).name)) functions.setBody(each, module.unreachable());
}
binaryen.setDebugInfo(true);
writeFileSync(file, module.emitBinary());
