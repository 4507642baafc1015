# shellcheck shell=bash
# Finds the tools that the other scripts need, and installs the missing ones.
# Source it from the project's root, then call the need_* functions.

TRUNK_VERSION=0.21.14
WASM_BINDGEN_VERSION=0.2.130 # must equal the wasm-bindgen crate in Cargo.toml
WASM_TARGET=wasm32-unknown-unknown

# Per user and keyed by version, so that a second clone builds nothing again.
TOOLS=${MIXWELL_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/mixwell}

say() { printf 'mixwell: %s\n' "$*" >&2; }
die() { say "$*"; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

apt_install() {
  local missing=() package as_root=()
  have apt-get || die "please install these, then run this again: $*"
  for package in "$@"; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  say "installing system packages: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# A Rust compiler that builds for the browser: rustup's if it can, else Debian's.
need_rust() {
  if have rustc && [ -d "$(rustc --print target-libdir --target $WASM_TARGET)" ]; then
    return
  fi
  if [ ! -d "$TOOLS/debian-rust" ] && have rustup; then
    say "installing the $WASM_TARGET target with rustup"
    RUSTUP_MAX_RETRIES=0 rustup target add $WASM_TARGET >/dev/null 2>&1 && return
    say "rustup could not add the target; using Debian's compiler instead"
  fi
  use_debian_rust
  use_own_wasm_sysroot
}

use_debian_rust() {
  local tool llvm
  have apt-get || die "please install Rust with rustup, then run this again"
  apt_install gcc libc6-dev rustc-web cargo-web rust-web-src rust-web-llvm rust-web-clippy rustfmt-web
  # rust-lld is a link to the lld of the compiler's own LLVM.
  llvm=$(/usr/bin/rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
  apt_install "lld-$llvm"
  mkdir -p "$TOOLS/debian-rust"
  for tool in cargo rustc rustdoc cargo-clippy clippy-driver rustfmt cargo-fmt; do
    ln -sf "/usr/bin/$tool" "$TOOLS/debian-rust/$tool"
  done
  export PATH="$TOOLS/debian-rust:$PATH"
}

# Debian ships the standard library's source but no wasm32 build of it.
use_own_wasm_sysroot() {
  local sysroot lib crate
  sysroot="$TOOLS/sysroot-$(rustc -vV | cksum | cut -d' ' -f1)"
  lib="$sysroot/lib/rustlib/$WASM_TARGET/lib"
  if [ ! -d "$lib" ]; then
    say "building Rust's standard library for $WASM_TARGET (about a minute)"
    crate=$(mktemp -d)
    (
      cd "$crate" || exit
      cargo init --quiet --lib --vcs none --name empty
      RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
        cargo build --quiet --release -Zbuild-std=std,panic_abort --target $WASM_TARGET --target-dir target
    )
    mkdir -p "$lib.partial"
    cp "$crate/target/$WASM_TARGET/release/deps/"*.{rlib,rmeta} "$lib.partial"
    rm -r "$lib.partial"/libempty-* "$crate"
    mv "$lib.partial" "$lib"
  fi
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--sysroot=$sysroot"
}

# need_crate COMMAND CRATE VERSION [cargo install's flags]
need_crate() {
  local command=$1 crate=$2 version=$3 root="$TOOLS/$2-$3"
  shift 3
  if have "$command" && "$command" --version | grep -qF "$version"; then
    return
  fi
  if [ ! -x "$root/bin/$command" ]; then
    say "installing $crate $version into $root (a few minutes)"
    cargo install --quiet --debug --root "$root" --bin "$command" "$@" "$crate@$version"
  fi
  export PATH="$root/bin:$PATH"
}

# The npm packages: wasm-opt, the bundler, and the browser tests' runner.
need_node_modules() {
  have npm || apt_install nodejs npm
  if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
    say "installing the npm packages of package.json into node_modules"
    npm ci --silent --no-audit --no-fund
    cp package-lock.json node_modules/.installed-lock.json
  fi
  export PATH="$PWD/node_modules/.bin:$PATH"
}

# Trunk takes wasm-bindgen and wasm-opt from the PATH, and so downloads nothing.
need_web_build() {
  need_rust
  need_crate trunk trunk $TRUNK_VERSION --locked
  export TRUNK_SKIP_VERSION_CHECK=true
  need_crate wasm-bindgen wasm-bindgen-cli $WASM_BINDGEN_VERSION
  need_node_modules
}

# Sets CHROMIUM, unless the user has, to the browser that tests and benchmarks drive.
need_chromium() {
  local name
  [ -z "${CHROMIUM:-}" ] || return 0
  for name in chromium chromium-browser google-chrome; do
    have $name && CHROMIUM=$(command -v $name) && break
  done
  if [ -z "${CHROMIUM:-}" ]; then
    apt_install chromium
    CHROMIUM=$(command -v chromium)
  fi
  export CHROMIUM
}

# What the exported scripts run on. Sets PYTHON, unless the user has, to one that has NumPy.
need_script_languages() {
  have Rscript || apt_install r-base-core
  Rscript -e 'library(coda)' >/dev/null 2>&1 || apt_install r-cran-coda
  if [ -z "${PYTHON:-}" ] && ! python3 -c 'import numpy' 2>/dev/null; then
    apt_install python3-numpy
    PYTHON=/usr/bin/python3
  fi
  export PYTHON=${PYTHON:-python3}
}

# Safari's engine, and a display for it. Only Linux has them, so its test is skipped elsewhere.
need_webkit() {
  [ "$(uname)" = Linux ] || return 0
  have WebKitWebDriver || apt_install webkit2gtk-driver
  have Xvfb || apt_install xvfb
}

# Sets FIREFOX as need_chromium sets CHROMIUM.
need_firefox() {
  [ -n "${FIREFOX:-}" ] || have firefox || have firefox-esr || apt_install firefox-esr
  export FIREFOX=${FIREFOX:-$(command -v firefox || command -v firefox-esr)}
}
