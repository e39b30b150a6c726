# shellcheck shell=bash
# Where things are kept, for every script.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/reknit
wasm=wasm32-unknown-unknown

absolute() { if [[ $1 == /* ]]; then echo "$1"; else echo "$PWD/$1"; fi; }

# CI starts from a fresh clone, so there the builds are kept in the cache.
build=$root/target
if [[ ${CI:-} == true ]]; then build=$cache/target; fi
build=$(absolute "${REKNIT_BUILD:-${CARGO_TARGET_DIR:-$build}}")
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

# Builds $build/release/reknit with the editor inside. Left to build.rs, a page that failed to build would only be a warning.
build_release() {
  say "Building the editor"
  "$root/scripts/build-site" --release "$build/new-site"
  # Cargo goes by dates, so a fresh copy of the same site would have it build the command line again.
  diff -r "$build/new-site" "$build/site" &>/dev/null || { rm -rf "$build/site" && mv "$build/new-site" "$build/site"; }
  say "Building the command line"
  (cd "$root" && REKNIT_EMBED=$build/site cargo build --release --locked --bin reknit)
}
