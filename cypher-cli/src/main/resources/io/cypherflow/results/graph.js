'use strict';

const COLOURS = ['#8ecae6', '#ffc46b', '#9fdcb0', '#f4a6b8', '#c7b6ee', '#f2e186', '#8fdcd6', '#d9b89a'];
const FONT = 12;

const usualWeight = members => Math.min(4, 1 + Math.log2(members.length) / 2);

// Edges of one type between the same two vertices are drawn as one.
function bundle(edges) {
  const bundles = new Map();
  for (const edge of edges) {
    const key = JSON.stringify([edge.source, edge.target, edge.label]);
    if (!bundles.has(key)) {
      bundles.set(key, { ...edge, members: [] });
    }
    bundles.get(key).members.push(edge);
  }
  return [...bundles.values()].map(edge => ({
    ...edge,
    caption: edge.members.length > 1 ? `${edge.label} ×${edge.members.length}` : edge.label,
    weight: usualWeight(edge.members),
  }));
}

// A layout by forces leaves a crowded middle and empty corners. This cuts the frame in two again
// and again, by the number of vertices on each side, which keeps neighbours together.
function spread(nodes, box, share) {
  if (nodes.length === 1) {
    const at = nodes[0].position();
    nodes[0].position({ x: share * (box.x + box.w / 2) + (1 - share) * at.x, y: share * (box.y + box.h / 2) + (1 - share) * at.y });
    return;
  }
  // Captions are wide, so cells should be too.
  const [axis, side] = box.w > 1.6 * box.h ? ['x', 'w'] : ['y', 'h'];
  nodes.sort((a, b) => a.position(axis) - b.position(axis));
  const half = nodes.length >> 1;
  const cut = box[side] * half / nodes.length;
  spread(nodes.slice(0, half), { ...box, [side]: cut }, share);
  spread(nodes.slice(half), { ...box, [axis]: box[axis] + cut, [side]: box[side] - cut }, share);
}

function fillFrame(graph) {
  const nodes = graph.nodes().toArray();
  const frame = { x: 60, y: 35, w: graph.width() - 120, h: graph.height() - 80 };
  const range = axis => [Math.min(...nodes.map(node => node.position(axis))), Math.max(...nodes.map(node => node.position(axis)))];
  const scale = (value, [low, high]) => (high - low < 1 ? 0.5 : (value - low) / (high - low));
  const [xs, ys] = [range('x'), range('y')];
  const upright = ys[1] - ys[0] > xs[1] - xs[0];
  graph.nodes().positions(node => {
    const along = [scale(node.position('x'), xs), scale(node.position('y'), ys)];
    return { x: frame.x + frame.w * along[upright ? 1 : 0], y: frame.y + frame.h * along[upright ? 0 : 1] };
  });
  spread(nodes, frame, nodes.length > 40 ? 0.85 : 0.5);
  graph.viewport({ zoom: 1, pan: { x: 0, y: 0 } });
}

// Marks and text keep their size on the screen. A caption that would cover another waits for a closer look.
function restyle(graph, size) {
  const zoom = graph.zoom();
  const taken = [];
  let order = graph.nodes().length;
  const diameter = node => size * node.data('scale');
  const mark = node => taken.push({ ...node.renderedPosition(), w: diameter(node) / 2 - 2, h: diameter(node) / 2 - 2 });
  // An arrowhead ends at its target's rim, and lies along the last piece of its edge.
  const arrowheads = node => node.incomers('edge').map(edge => {
    const tip = edge.renderedTargetEndpoint();
    const from = edge.controlPoints() ? edge.renderedControlPoints().at(-1) : edge.renderedSourceEndpoint();
    const back = 4 / (Math.hypot(from.x - tip.x, from.y - tip.y) || 1);
    return { x: tip.x + back * (from.x - tip.x), y: tip.y + back * (from.y - tip.y), w: 4, h: 4 };
  });
  const claim = (at, text, font) => {
    const box = { x: at.x, y: at.y, w: 0.3 * font * text.length + 2, h: 0.6 * font };
    const free = taken.every(other => Math.abs(other.x - box.x) > other.w + box.w || Math.abs(other.y - box.y) > other.h + box.h);
    if (free) {
      taken.push(box);
    }
    return free ? text : '';
  };
  // Where edges end depends on these sizes.
  graph.batch(() => {
    graph.nodes().forEach(node => node.style({ width: diameter(node) / zoom, height: diameter(node) / zoom }));
    graph.edges().style('control-point-step-size', 36 / zoom);
  });
  graph.nodes().forEach(node => taken.push(...arrowheads(node)));
  graph.batch(() => {
    graph.nodes().sort((a, b) => b.data('scale') - a.data('scale') || b.degree() - a.degree()).forEach(node => {
      const at = node.renderedPosition();
      // Below or above the vertex, and else past the ring of its arrowheads.
      const [side, gap] = [[1, 2], [-1, 2], [1, 12], [-1, 12]].find(([sign, margin]) =>
        claim({ x: at.x, y: at.y + sign * (diameter(node) / 2 + margin + FONT * 0.55) }, node.data('caption'), FONT)) ?? [0, 0];
      if (side) {
        mark(node);
      }
      // Hubs come first, and no later mark covers their captions.
      node.style({
        label: side ? node.data('caption') : '', 'z-index': side ? order-- : 0, 'font-size': FONT / zoom,
        'text-valign': side < 0 ? 'top' : 'bottom', 'text-margin-y': side * gap / zoom, 'text-outline-width': 2 / zoom,
      });
    });
    const roomy = graph.edges().length < 80 * zoom * zoom;
    graph.edges().sort((a, b) => b.data('weight') - a.data('weight')).forEach(edge => {
      const count = edge.data('members').length;
      const text = roomy ? edge.data('caption') : count > 1 ? `×${count}` : '';
      edge.style({
        label: text && claim(edge.renderedMidpoint(), text, FONT - 2),
        width: edge.data('weight') / zoom, 'font-size': (FONT - 2) / zoom, 'text-outline-width': 2 / zoom,
        'arrow-scale': Math.min(1, size / 22) / Math.sqrt(zoom),
      });
    });
  });
}

// A label's colour, and the choice of the property that names its vertices.
function legend(label, colour, nodes, changed) {
  const chip = element('span', 'chip', label || 'no label');
  chip.style.background = colour;
  const keys = [...new Set(nodes.toArray().flatMap(node => node.data('properties').map(property => property[0])))].sort();
  const choice = element('select', '', ...['caption', ...keys].map(key => element('option', '', key)));
  choice.title = 'The property that names these vertices';
  choice.onchange = () => {
    const key = keys[choice.selectedIndex - 1];
    nodes.forEach(node => node.data('caption',
      key === undefined ? node.data('usual') : node.data('properties').find(property => property[0] === key)?.[2] ?? ''));
    changed();
  };
  return element('div', 'legend', chip, choice);
}

function showGraph(result, section) {
  const labels = [...new Set(result.vertices.map(vertex => vertex.label))];
  const colour = label => (label ? COLOURS[labels.indexOf(label) % COLOURS.length] : '#d5dbe1');
  const details = element('div', 'details', element('p', 'notice', 'Drag to move, scroll to zoom in on more captions, click for properties.'));
  const container = element('div', 'graph');
  const aside = element('aside', '');
  section.append(element('div', 'picture', container, aside));

  const graph = cytoscape({
    container,
    elements: {
      nodes: result.vertices.map(vertex => ({ data: { ...vertex, usual: vertex.caption, colour: colour(vertex.label), scale: 1 } })),
      edges: bundle(result.edges).map(data => ({ data })),
    },
    style: [
      { selector: 'node', style: { 'background-color': 'data(colour)', 'border-width': 0.5, 'border-color': '#566573', 'text-valign': 'bottom', color: '#1c2733', 'text-outline-color': 'white' } },
      { selector: 'edge', style: { 'curve-style': 'bezier', 'target-arrow-shape': 'triangle', 'line-color': '#bcc6d0', 'target-arrow-color': '#8494a3', color: '#566573', 'text-outline-color': 'white' } },
      { selector: 'node:selected', style: { 'border-width': 3, 'border-color': '#1c2733' } },
      { selector: 'edge:selected', style: { 'line-color': '#1c2733' } },
    ],
    layout: { name: 'cose', animate: false, idealEdgeLength: () => 80, nodeRepulsion: () => 60000, numIter: 400 },
    minZoom: 0.5,
    maxZoom: 12,
  });
  container.graph = graph;
  const size = Math.max(10, Math.min(36, 0.3 * Math.sqrt(graph.width() * graph.height() / result.vertices.length)));
  const refresh = () => restyle(graph, size);
  const arrange = () => {
    fillFrame(graph);
    refresh();
  };
  arrange();
  let frame = `${graph.width()} ${graph.height()}`;
  graph.on('resize', () => {
    if (frame !== `${graph.width()} ${graph.height()}`) {
      frame = `${graph.width()} ${graph.height()}`;
      arrange();
    }
  });
  let pending;
  graph.on('zoom dragfree', () => {
    clearTimeout(pending);
    pending = setTimeout(refresh, 80);
  });

  aside.append(...labels.map(label => legend(label, colour(label), graph.nodes().filter(node => node.data('label') === label), refresh)),
    ...encodings(graph, colour, refresh), details);
  graph.on('tap', 'node, edge', event => {
    const data = event.target.data();
    details.replaceChildren(...(data.members ?? [data]).slice(0, 100).flatMap(one => [
      element('h2', '', one.label || 'Vertex'),
      table(null, [...one.properties.map(property => property.slice(0, 2)), ['id()', one.id.slice(1)]]),
    ]));
  });
}
