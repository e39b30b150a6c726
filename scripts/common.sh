# shellcheck shell=bash
# Where things are kept, for every script.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/reknit
wasm=wasm32-unknown-unknown

# CI starts from a fresh clone, so there the builds are kept in the cache.
build=$root/target
if [[ ${CI:-} == true ]]; then build=$cache/target; fi
build=${REKNIT_BUILD:-${CARGO_TARGET_DIR:-$build}}
if [[ $build != /* ]]; then build=$PWD/$build; fi
export CARGO_TARGET_DIR=$build

tools_path=$root/node_modules/.bin:$cache/tools/bin
PATH=$tools_path:$PATH

say() { printf '\n== %s\n' "$*" >&2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# Whether the Rust on PATH can build for the browser by itself.
has_wasm_library() {
  compgen -G "$(rustc --print target-libdir --target $wasm 2>/dev/null)/libstd-*" >/dev/null
}

# Where the wasm32 standard library for Debian's Rust is kept.
debian_sysroot() {
  echo "$cache/sysroot-$(/usr/bin/rustc -V 2>/dev/null | cksum | cut -d' ' -f1)"
}
