#!/usr/bin/env bash
# Trunk runs this after each build. It writes a checksum of the build into the page, which adds it to
# the addresses of the files that Trunk does not hash.
set -euo pipefail
cd "$TRUNK_STAGING_DIR"
build=$(cat ./*.* | cksum | cut -d' ' -f1)
page=$(<index.html)
printf '%s\n' "${page//BUILD_ID/$build}" >index.html
