# shellcheck shell=bash
# The way to a wasm toolchain where rustup cannot download one: Debian's compiler comes with the source
# of its standard library, which is built here for wasm. Sourced by tools.sh.

make_debian_toolchain() {
  local bin=$1/bin target=wasm32-unknown-unknown scratch linker program
  install_packages rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web

  # Cargo builds the standard library only on behalf of a crate, so it gets an empty one.
  scratch=$(mktemp -d)
  (
    cd "$scratch" || exit
    export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Cembed-bitcode=yes CARGO_PROFILE_RELEASE_PANIC=abort
    /usr/bin/cargo init --quiet --lib --vcs none --name empty
    /usr/bin/cargo build --quiet --release --target $target --target-dir target -Zbuild-std=std,panic_abort
  )
  rm "$scratch/target/$target/release/deps"/libempty-*
  as_root rm -rf "/usr/lib/rustlib/$target/lib"
  as_root install -D -m 644 -t "/usr/lib/rustlib/$target/lib" "$scratch/target/$target/release/deps"/*.{rlib,rmeta}
  rm -rf "$scratch"

  # Debian's compiler has no rust-lld. A rustup toolchain has one, and failing that LLVM's will do.
  linker=$(find "${RUSTUP_HOME:-$HOME/.rustup}/toolchains" -name rust-lld -print -quit 2>/dev/null || true)
  if [ -z "$linker" ]; then
    install_packages lld
    linker=$(command -v lld)
  fi
  mkdir -p "$bin"
  ln -sf "$linker" "$bin/rust-lld"
  for program in rustc rustdoc cargo cargo-clippy clippy-driver cargo-fmt rustfmt; do
    ln -sf "/usr/bin/$program" "$bin/$program"
  done
}
