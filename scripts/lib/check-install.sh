#!/usr/bin/env bash
# Installs from the unpacked package, with the default features, and solves the paper's case with the result.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cargo package --locked --quiet --allow-dirty --no-verify
tar -xmf "$(find target/package -maxdepth 1 -name 'relot-*.crate' | sort -V | tail -n 1)" -C "$scratch" --strip-components 1
cargo install --locked --quiet --debug --path "$scratch" --root "$scratch/root" --target-dir target
[ "$(ls "$scratch/root/bin")" = relot ]
"$scratch/root/bin/relot" solve static/examples/paper-as-run.json | grep 'Satisfaction 82.11%'
