# shellcheck shell=bash
# Sourced by the other scripts. Each need_* function installs what is missing, and says so.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit
tools=${RELOT_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/relot}
wasm=wasm32-unknown-unknown
trunk_version=0.21.14
export PATH=$tools/bin:$PATH

say() { printf '\n==> %s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null; }
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

install_packages() {
  has apt-get || { say "Please install: $*"; exit 1; }
  say "Installing Debian packages: $*"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

has_wasm_target() { compgen -G "$(rustc --print target-libdir --target $wasm)/libstd-*" >/dev/null; }

need_wasm_target() {
  has_wasm_target && return
  if [ ! -e "$tools/toolchain/bin/rustc" ] && has rustup; then
    say "Installing rustup's $wasm target"
    rustup target add $wasm && has_wasm_target && return
  fi
  export PATH=$tools/toolchain/bin:$PATH
  [ -e "$tools/toolchain/bin/rustc" ] && has_wasm_target && return
  say "rustup cannot supply the $wasm target, so it is made from Debian's compiler, in $tools/toolchain"
  source scripts/lib/debian-wasm.sh
  make_debian_toolchain "$tools/toolchain"
  hash -r
}

need_npm_packages() {
  has npm || install_packages nodejs npm
  if [ ! node_modules/.package-lock.json -nt package-lock.json ]; then
    say "Installing the npm packages of package.json in node_modules"
    npm ci --ignore-scripts --no-audit --no-fund
  fi
}

need_page_tools() {
  has cargo || { say "Please install Rust first."; exit 1; }
  has cc || install_packages build-essential
  need_wasm_target
  need_npm_packages
  if [ "$(trunk --version 2>/dev/null)" != "trunk $trunk_version" ]; then
    say "Installing Trunk $trunk_version in $tools/bin (a few minutes)"
    cargo install --force --locked --debug --root "$tools" trunk@$trunk_version
  fi
  # The tool must be of the very version that the crate is locked to.
  local bindgen_version
  bindgen_version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  if [ "$(wasm-bindgen --version 2>/dev/null)" != "wasm-bindgen $bindgen_version" ]; then
    say "Installing wasm-bindgen $bindgen_version in $tools/bin (a few minutes)"
    cargo install --force --debug --root "$tools" "wasm-bindgen-cli@$bindgen_version" --bin wasm-bindgen
  fi
  hash -r
  cargo fetch --locked --quiet

  # wasm-bindgen reads a section that stripping would drop. Panic messages hold paths of this machine.
  local flags=-Clink-arg=--keep-section=target_features sources
  for sources in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*; do
    [[ $sources == *" "* ]] || flags+=" --remap-path-prefix=$sources=crates"
  done
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=$flags
}

need_browser_tools() {
  if [ -z "${CHROMIUM:-}" ]; then
    has chromium || has chromium-browser || has google-chrome || install_packages chromium
    CHROMIUM=$(command -v chromium || command -v chromium-browser || command -v google-chrome)
  fi
  export CHROMIUM
  need_npm_packages
}

need_firefox() {
  if [ -z "${FIREFOX:-}" ]; then
    has firefox-esr || has firefox || install_packages firefox-esr
    FIREFOX=$(command -v firefox-esr || command -v firefox)
  fi
  export FIREFOX
}

need_other_solvers() {
  has glpsol || install_packages glpk-utils
  has cbc || install_packages coinor-cbc
}

need_linters() {
  has shellcheck || install_packages shellcheck
  if ! { cargo fmt --version && cargo clippy --version; } >/dev/null 2>&1; then
    say "Installing rustfmt and clippy"
    rustup component add rustfmt clippy
  fi
}
