// Loads a component's modules inside Streamlit's page. widgets/browser.py sends this file with their sources.
//
// An import map will not do here: some browsers refuse one once a page has begun to load its own modules.

/**
 * Give each module an address in the browser's memory, and import the last module.
 * @param {Record<string, string>} sources The sources by name. Each module follows those that it imports.
 */
export function loadModules(sources) {
  /** @type {Map<string, string>} */
  const addresses = new Map();
  let address = "";
  for (const [name, source] of Object.entries(sources)) {
    let linked = source;
    for (const [otherName, otherAddress] of addresses)
      linked = linked.replaceAll(`"${otherName}"`, `"${otherAddress}"`);
    // The comment names the module in the browser's debugger and in stack traces.
    address = URL.createObjectURL(new Blob([`${linked}\n//# sourceURL=${name}`], { type: "text/javascript" }));
    addresses.set(name, address);
  }
  return import(address);
}
