// The module that wasm-bindgen writes beside the files of www/.

/** Loads the WebAssembly and runs its `main`. */
export default function startModule(): Promise<unknown>;
