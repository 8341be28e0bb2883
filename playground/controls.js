// Builds the form of a view's options.

/** @import { Control, Values } from './types.js' */

/** @param {Control[]} controls */
export function defaultsOf(controls) {
  return /** @type {Values} */ (Object.fromEntries(controls.map(({ name, value }) => [name, value])));
}

/**
 * A labelled field, which writes each valid change to the values, and then reports it.
 * @param {Control} control
 * @param {Values} values
 * @param {() => void} onChange
 */
export function fieldOf(control, values, onChange) {
  const input = inputOf(control, values[control.name]);
  input.name = control.name;
  input.addEventListener('change', () => {
    if (input.reportValidity()) {
      values[control.name] = valueOf(input);
      onChange();
    }
  });
  const label = document.createElement('label');
  label.append(control.label, input);
  return label;
}

/**
 * @param {Control} control
 * @param {Values[string]} value
 */
function inputOf({ choices, range }, value) {
  if (choices) {
    const select = document.createElement('select');
    for (const [choice, text] of Object.entries(choices)) {
      select.append(new Option(text, choice, false, choice === value));
    }

    return select;
  }

  const settings = range ? { type: 'number', ...range, value: value ?? '' } : { type: 'checkbox', checked: value };
  return /** @type {HTMLInputElement} */ (Object.assign(document.createElement('input'), settings));
}

/** @param {HTMLInputElement | HTMLSelectElement} input */
function valueOf(input) {
  if (input instanceof HTMLSelectElement) {
    return input.value;
  }

  if (input.type === 'checkbox') {
    return input.checked;
  }

  return input.value === '' ? undefined : input.valueAsNumber;
}
