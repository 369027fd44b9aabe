# shellcheck shell=bash
# Sourced by the other scripts. Each need_* function installs what is missing, and says so.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit
tools=${RELOT_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/relot}
wasm=wasm32-unknown-unknown
trunk_version=0.21.14
least_node=20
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

has_recent_node() { has node && [ "$(node -p 'parseInt(process.versions.node)')" -ge $least_node ]; }

need_node() {
  has npm || install_packages nodejs npm
  has_recent_node && return
  [ "$(uname -s)" = Linux ] || { say "Please install Node.js $least_node or later."; exit 1; }
  # Debian 12 has Node.js 18, which is too old for Playwright. npm has newer ones as packages.
  local package
  package=node-linux-$(node -p process.arch)
  say "Installing Node.js 22 in $tools/node"
  mkdir -p "$tools/bin"
  npm install --prefix "$tools/node" --ignore-scripts --no-audit --no-fund --no-bin-links "$package@22"
  chmod +x "$tools/node/node_modules/$package/bin/node"
  ln -sf "$tools/node/node_modules/$package/bin/node" "$tools/bin/node"
  hash -r
}

need_npm_packages() {
  need_node
  if [ ! node_modules/.package-lock.json -nt package-lock.json ]; then
    say "Installing the npm packages of package.json in node_modules"
    npm ci --ignore-scripts --no-audit --no-fund
  fi
}

# Without optimisation, debug information or TLS, none of which these tools need here, they build in a
# quarter of the time. The flags leave out the parts of Trunk's libdeflate that GCC 16 refuses.
install_tool() {
  say "Building $1 in $tools/bin (a few minutes). A copy of that version on the PATH would do as well."
  CARGO_PROFILE_DEV_DEBUG=false \
    CFLAGS="${CFLAGS:-} -DLIBDEFLATE_ASSEMBLER_DOES_NOT_SUPPORT_AVX512VNNI -DLIBDEFLATE_ASSEMBLER_DOES_NOT_SUPPORT_VPCLMULQDQ" \
    cargo install --force --debug --no-default-features --root "$tools" "$@"
}

need_page_tools() {
  has cargo || { say "Please install Rust first."; exit 1; }
  has cc || install_packages build-essential
  need_wasm_target
  [ "$(trunk --version 2>/dev/null)" = "trunk $trunk_version" ] || install_tool trunk@$trunk_version --locked
  # The tool must be of the very version that the crate is locked to.
  local bindgen_version
  bindgen_version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  if [ "$(wasm-bindgen --version 2>/dev/null | cut -d' ' -f2)" != "$bindgen_version" ]; then
    install_tool "wasm-bindgen-cli@$bindgen_version" --bin wasm-bindgen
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
  need_npm_packages
  has python3 || install_packages python3
  if [ ! -x "$tools/python/bin/mypy" ]; then
    say "Installing Ruff and mypy in $tools/python"
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    python3 -m venv "$tools/python"
    "$tools/python/bin/pip" install --quiet --disable-pip-version-check "ruff==0.17.*" "mypy==2.5.*"
  fi
  if ! { cargo fmt --version && cargo clippy --version; } >/dev/null 2>&1; then
    say "Installing rustfmt and clippy"
    rustup component add rustfmt clippy
  fi
}
