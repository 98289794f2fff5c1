// Runs inside the report: searches each comparison's table, and names the dot under the pointer.

/** @typedef {{ kind: string, hasP: boolean, effectColumn: number, proteins: string[][], comparisons: { rows: [number, ...string[]][], points: number[][] }[] }} ReportData */

const MOST_SHOWN = 200;
/** How near the pointer must be to a dot, in the figure's coordinates. */
const REACH = 14;

const data = /** @type {ReportData} */ (JSON.parse(document.getElementById('data')?.textContent ?? ''));

document.querySelectorAll('section.comparison').forEach((section, at) => {
  const { rows, points } = data.comparisons[at];
  const lines = rows.map(([protein, ...cells]) => [...data.proteins[protein], ...cells]);
  const search = section.querySelector('input');
  const body = section.querySelector('table.proteins tbody');
  const count = section.querySelector('.count');
  if (!search || !body || !count) return;
  const kinds = [...section.querySelectorAll('table.proteins th')].map(({ className }) => className);

  const show = () => {
    const terms = search.value
      .toLowerCase()
      .split(',')
      .map((term) => term.trim())
      .filter(Boolean);
    const found = lines.filter(
      (cells) =>
        terms.length === 0 || terms.some((term) => cells.slice(0, 3).join('\n').toLowerCase().includes(term)),
    );
    body.replaceChildren(
      ...found.slice(0, MOST_SHOWN).map((cells) => {
        const row = document.createElement('tr');
        cells.forEach((text, column) =>
          Object.assign(row.insertCell(), { textContent: text, className: kinds[column] }),
        );
        return row;
      }),
    );
    count.textContent = `${found.length > MOST_SHOWN ? `The first ${MOST_SHOWN} of ` : ''}${found.length.toLocaleString('en')} ${data.kind}${found.length === 1 ? '' : 's'}`;
  };
  search.hidden = false;
  search.addEventListener('input', show);
  show();

  const svg = section.querySelector('.answer svg');
  const tip = section.querySelector('.tip');
  if (!(svg instanceof SVGSVGElement) || !(tip instanceof HTMLElement)) return;
  /** @param {MouseEvent} event */
  const lineAt = ({ clientX, clientY }) => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM()?.inverse());
    let [nearest, least] = [-1, REACH];
    for (const [line, across, down] of points) {
      const distance = Math.hypot(across - x, down - y);
      if (distance < least) [nearest, least] = [line, distance];
    }
    return nearest < 0 ? undefined : lines[nearest];
  };
  svg.addEventListener('pointermove', (event) => {
    const cells = lineAt(event);
    tip.hidden = !cells;
    if (!cells) return;
    const [effect, p] = cells.slice(data.effectColumn);
    tip.textContent = `${cells[0] || cells[1]}\n${effect}${data.hasP && p ? `, adjusted p ${p}` : ''}`;
    Object.assign(tip.style, { left: `${event.clientX + 12}px`, top: `${event.clientY + 12}px` });
  });
  svg.addEventListener('pointerleave', () => (tip.hidden = true));
  svg.addEventListener('click', (event) => {
    search.value = lineAt(event)?.[1] ?? '';
    show();
  });
});
