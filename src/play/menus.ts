/** The lists of examples and of history. */
import { setSql } from './editor.ts';
import { byId, html } from './elements.ts';
import { EXAMPLES } from './examples.ts';
import { storedHistory, storeHistory } from './history.ts';
import { shortened } from './wording.ts';

type Item = readonly [label: string, choose: () => void];

function menu(id: string, itemsOf: () => Item[]): void {
  const list = byId(id);
  list.addEventListener('beforetoggle', () => {
    const buttons = itemsOf().map(([label, choose]) => {
      const button = html('button', { type: 'button' }, [label]);
      button.addEventListener('click', () => {
        list.hidePopover();
        choose();
      });
      return button;
    });
    list.replaceChildren(...(buttons.length > 0 ? buttons : [html('p', { class: 'note' }, ['Nothing yet.'])]));
  });
}

function historyItems(): Item[] {
  const items = storedHistory().map((sql): Item => [shortened(sql.replace(/\s+/g, ' '), 200), () => setSql(sql)]);
  return items.length > 0 ? [...items, ['Clear the history', () => storeHistory([])]] : [];
}

export function setUpMenus(): void {
  menu('examples', () => EXAMPLES.map(([title, sql]) => [title, () => setSql(sql)]));
  menu('history', historyItems);
}
