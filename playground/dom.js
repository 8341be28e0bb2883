// Small helpers for the page's elements. Text is only ever set as text, so no file's name can become markup.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 */
export function element(selector, type, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof type)) {
    throw new Error(`the page has no ${selector}`);
  }

  return found;
}

/**
 * @param {string} label
 * @param {() => void} onClick
 */
export function button(label, onClick) {
  const created = Object.assign(document.createElement('button'), { type: 'button', textContent: label });
  created.addEventListener('click', onClick);
  return created;
}

/**
 * Has the browser save a file.
 * @param {Blob} blob
 * @param {string} name
 */
export function save(blob, name) {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(blob), download: name });
  link.click();

  // The browser may read the file some time after the click.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
