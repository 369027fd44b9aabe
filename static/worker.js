// Starts a worker. The first message names the script that wasm-bindgen wrote, and its WebAssembly.
self.onmessage = async ({ data: [script, wasm] }) => {
  self.onmessage = null;
  try {
    const { default: start } = await import(script);
    Object.assign(self, { wasm: await start({ module_or_path: wasm }) });
  } catch (error) {
    // A rejected promise would not reach the page, and an error does.
    self.reportError(error);
  }
};
