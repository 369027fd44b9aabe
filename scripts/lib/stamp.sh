#!/usr/bin/env bash
# Trunk runs this after each build. Trunk hashes the page's files but not the other binaries', so those get a
# checksum of the build in their names. A page then never loads a part of another build.
set -euo pipefail

shrink() {
  local wasm_opt=node_modules/.bin/wasm-opt file
  local features=(--enable-{bulk-memory,multivalue,nontrapping-float-to-int,reference-types,sign-ext})
  # Only the page is worth the wait. It keeps its functions' names for the last step.
  for file in "$TRUNK_STAGING_DIR"/page-*.wasm; do
    npx tsx scripts/lib/trap-on-panic.ts "$file"
    "$wasm_opt" "$file" --output "$file" -g -Oz "${features[@]}"
  done
  npx tsx scripts/lib/shrink.ts "$TRUNK_STAGING_DIR"
  # By name, the instances of a generic function lie side by side, where gzip finds what they share.
  for file in "$TRUNK_STAGING_DIR"/*.wasm; do
    "$wasm_opt" "$file" --output "$file" --reorder-functions-by-name --strip-debug "${features[@]}"
  done
}

[ -n "${RELOT_UNSHRUNK:-}" ] || shrink
cd "$TRUNK_STAGING_DIR"
build=$(cat ./*.* | cksum | cut -d' ' -f1)
for file in worker.js {analyst,calendar}{.js,_bg.wasm}; do
  mv "$file" "$build-$file"
done
files=$(echo ./*.svg ./page-* ./"$build"-{worker,analyst}*)
for file in index.html offline.js; do
  text=$(<$file)
  text=${text//BUILD_ID/$build}
  printf '%s\n' "${text//BUILD_FILES/$files}" >$file
done
