#!/usr/bin/env bash
# Trunk runs this after each build. Trunk hashes the page's files but not the workers', so those get a
# checksum of the build in their names. A page then never loads a part of another build.
set -euo pipefail

cd "$TRUNK_STAGING_DIR"
build=$(cat ./*.* | cksum | cut -d' ' -f1)
for file in worker.js {analyst,calendar}{.js,_bg.wasm}; do
  mv "$file" "$build-$file"
done
files=$(echo ./*.svg ./page-* ./"$build"-{worker,analyst,calendar}*)
for file in index.html offline.js; do
  text=$(<$file)
  text=${text//BUILD_ID/$build}
  printf '%s\n' "${text//BUILD_FILES/$files}" >$file
done
