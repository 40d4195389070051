'use strict';

// Strings among the children become text nodes, so data is never read as markup.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

// A cell with elements comes as a short text and a full one.
function content(cell) {
  return Array.isArray(cell) ? element('details', '', element('summary', '', cell[0]), cell[1]) : cell;
}

function table(header, rows) {
  const line = (tag, cells) => element('tr', '', ...cells.map(cell => element(tag, '', content(cell))));
  return element('table', '', ...(header ? [line('th', header)] : []), ...rows.map(row => line('td', row)));
}

function showPlan(result, section) {
  const lines = [];
  (function walk(node, branch, indent) {
    lines.push({ node, branch });
    node.inputs.forEach((input, i) => {
      const last = i === node.inputs.length - 1;
      walk(input, indent + (last ? '└─ ' : '├─ '), indent + (last ? '   ' : '│  '));
    });
  })(result.plan, '', '');
  const largest = Math.max(1, ...lines.map(line => line.node.size));
  const profiled = lines.some(line => line.node.actual);
  const header = element('tr', '', element('th', '', 'Operator'), element('th', 'number', result.measured ? 'Estimated rows' : 'Ranked by rule'),
    element('th', 'number', profiled ? 'Actual rows' : ''), element('th', ''));
  section.append(element('table', 'plan', header, ...lines.map(({ node, branch }) => {
    const bar = element('div', 'bar');
    bar.style.width = `${Math.max(1, 100 * node.size / largest)}px`;
    return element('tr', '', element('td', '', element('span', 'branch', branch), node.operator, element('span', 'columns', ` → ${node.columns}`)),
      element('td', 'number', node.estimated), element('td', 'number', node.actual), element('td', '', bar));
  })));
}

for (const result of JSON.parse(document.getElementById('results').textContent)) {
  const section = element('section', '', element('pre', '', result.statement));
  document.querySelector('main').append(section);
  if (result.error) {
    section.append(element('pre', 'error', result.error));
  } else if (result.plan) {
    showPlan(result, section);
  } else {
    if (result.vertices.length > 0) {
      showGraph(result, section);
    }
    section.append(element('p', 'notice', `${result.notice} ${result.count}`), element('div', 'scroll', table(result.columns, result.rows)));
  }
}
