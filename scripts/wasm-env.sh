# shellcheck shell=bash
# Source this in bash, after scripts/setup, to use cargo for wasm32 or to use Trunk.

# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# This may be another compiler than the native one, and the two would rebuild each other's work.
export REKNIT_BUILD=$build CARGO_TARGET_DIR=$build/wasm

if ! has_wasm_library && [[ -d $(debian_sysroot) ]]; then
  PATH=$tools_path:/usr/bin:$PATH
  # Cargo splits this at spaces.
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--sysroot $(debian_sysroot)"
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS
fi

# Trunk would otherwise download tools of its own and look for updates.
export TRUNK_OFFLINE=true TRUNK_SKIP_VERSION_CHECK=true
