// The row of tabs that chooses the view. The address's fragment follows it, so that a view can be linked to.
import { button, element } from './dom.js';

/** @import { View } from './types.js' */

/**
 * Builds the tabs, and selects the one that the address names, or else the first.
 * @param {View[]} views
 * @param {(view: View) => void} onSelect
 */
export function createTabs(views, onSelect) {
  const tabs = views.map((view, index) => {
    return Object.assign(button(view.title, () => select(index)), { id: `tab-${view.id}`, role: 'tab' });
  });
  const list = element('#tabs', HTMLElement);
  list.append(...tabs);
  list.addEventListener('keydown', (event) => {
    const current = tabs.findIndex((tab) => tab === event.target);
    const target = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: -1 }[event.key];
    if (target !== undefined) {
      const index = (target + tabs.length) % tabs.length;
      event.preventDefault();
      select(index);
      tabs[index].focus();
    }
  });
  window.addEventListener('hashchange', selectByAddress);
  selectByAddress();

  function selectByAddress() {
    select(Math.max(0, views.findIndex((view) => `#${view.id}` === location.hash)));
  }

  /** @param {number} chosen */
  function select(chosen) {
    tabs.forEach((tab, index) => {
      tab.ariaSelected = String(index === chosen);
      tab.tabIndex = index === chosen ? 0 : -1;
    });
    element('#workspace', HTMLElement).setAttribute('aria-labelledby', tabs[chosen].id);
    history.replaceState(null, '', `#${views[chosen].id}`);
    onSelect(views[chosen]);
  }
}
