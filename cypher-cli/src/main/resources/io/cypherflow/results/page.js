'use strict';

const COLOURS = ['#8ecae6', '#ffc46b', '#9fdcb0', '#f4a6b8', '#c7b6ee', '#f2e186', '#8fdcd6', '#d9b89a'];

// Strings among the children become text nodes, so data is never read as markup.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function table(header, rows) {
  const line = (tag, cells) => element('tr', '', ...cells.map(cell => element(tag, '', cell)));
  return element('table', '', ...(header ? [line('th', header)] : []), ...rows.map(row => line('td', row)));
}

function showGraph(result, section) {
  const labels = [...new Set(result.vertices.map(vertex => vertex.label))];
  const colour = label => (label ? COLOURS[labels.indexOf(label) % COLOURS.length] : '#d5dbe1');
  const chips = labels.filter(label => label).map(label => {
    const chip = element('span', 'chip', label);
    chip.style.background = colour(label);
    return chip;
  });
  const details = element('div', 'details', element('p', 'notice', 'Drag to move, scroll to zoom, click for properties.'));
  const container = element('div', 'graph');
  section.append(element('div', 'picture', container, element('aside', '', ...chips, details)));

  container.graph = cytoscape({
    container,
    elements: {
      nodes: result.vertices.map(vertex => ({ data: { ...vertex, colour: colour(vertex.label) } })),
      edges: result.edges.map(data => ({ data })),
    },
    style: [
      { selector: 'node', style: { label: 'data(caption)', 'background-color': 'data(colour)', 'text-valign': 'center', 'font-size': 11, width: 44, height: 44 } },
      { selector: 'edge', style: { label: 'data(label)', 'curve-style': 'bezier', 'target-arrow-shape': 'triangle', width: 1.5, 'font-size': 9, color: '#566573', 'text-rotation': 'autorotate', 'text-margin-y': -7, 'min-zoomed-font-size': 6 } },
      { selector: 'node:selected', style: { 'border-width': 3, 'border-color': '#1c2733' } },
    ],
    layout: { name: 'cose', animate: false, idealEdgeLength: () => 80, nodeRepulsion: () => 60000, numIter: 400 },
    maxZoom: 2,
  });
  container.graph.on('tap', 'node, edge', event => {
    const data = event.target.data();
    details.replaceChildren(element('h2', '', data.label || 'Vertex'), table(null, [...data.properties, ['id()', data.id.slice(1)]]));
  });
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
