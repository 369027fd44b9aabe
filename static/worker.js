// Starts the worker that the address names, from the same build as the page.
const query = new URL(self.location.href).searchParams;
/** @param {string} ending */
const file = (ending) => `./${query.get("name")}${ending}?build=${query.get("build")}`;

importScripts(file(".js"));
const started = wasm_bindgen({ module_or_path: file("_bg.wasm") });
// A rejected promise would not reach the page, and an error does.
started.catch((error) => self.reportError(error));
