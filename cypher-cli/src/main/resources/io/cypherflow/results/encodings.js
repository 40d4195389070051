'use strict';

// A property is its key, its literal and a short text.
const propertyOf = (data, key) => data.properties.find(property => property[0] === key);

function numberOf(data, key) {
  const number = Number(propertyOf(data, key)?.[1]);
  return Number.isFinite(number) ? number : undefined;
}

// Gives each number its place from 0 to 1. Sizes start at zero, so that they compare as the numbers do.
function shares(numbers, fromZero) {
  const known = numbers.filter(number => number !== undefined);
  const [low, high] = [Math.min(fromZero ? 0 : Infinity, ...known), Math.max(...known)];
  return numbers.map(number => (number === undefined ? undefined : high > low ? (number - low) / (high - low) : 0.5));
}

function chooser(title, usual, keys, chosen) {
  const choice = element('select', '', ...[usual, ...keys].map(key => element('option', '', key)));
  choice.name = title;
  choice.onchange = () => chosen(keys[choice.selectedIndex - 1]);
  return keys.length ? [element('label', 'legend', title, choice)] : [];
}

// Fractions such as a rank get shades of one colour. Anything else, such as a community, gets a colour for each value.
function colourBy(nodes, key, swatches) {
  const numbers = nodes.map(node => numberOf(node.data(), key));
  const chip = (text, colour) => Object.assign(element('span', 'chip', text), { style: `background: ${colour}` });
  if (numbers.some(number => number !== undefined && !Number.isInteger(number))) {
    const shade = share => `hsl(205, 70%, ${Math.round(92 - 50 * share)}%)`;
    const known = numbers.filter(number => number !== undefined);
    shares(numbers, false).forEach((share, i) => nodes[i].data('colour', share === undefined ? '#d5dbe1' : shade(share)));
    swatches.replaceChildren(chip(Math.min(...known).toPrecision(3), shade(0)), chip(Math.max(...known).toPrecision(3), shade(1)));
    return;
  }
  const groups = new Map();
  nodes.forEach(node => {
    const value = propertyOf(node.data(), key)?.[1];
    groups.set(value, [...groups.get(value) ?? [], node]);
  });
  groups.get(undefined)?.forEach(node => node.data('colour', '#d5dbe1'));
  groups.delete(undefined);
  // Steps of the golden angle keep hues apart, however many there are.
  const chips = [...groups.values()].sort((a, b) => b.length - a.length).map((members, i) => {
    const colour = COLOURS[i] ?? `hsl(${Math.round(i * 137.5) % 360}, 55%, 72%)`;
    members.forEach(node => node.data('colour', colour));
    return chip(propertyOf(members[0].data(), key)[2], colour);
  });
  swatches.replaceChildren(...chips.slice(0, 12), chips.length > 12 ? `and ${chips.length - 12} more` : '');
}

// The controls that let colour, size and width follow a property.
function encodings(graph, colourOfLabel, changed) {
  const [nodes, edges] = [graph.nodes().toArray(), graph.edges().toArray()];
  const keysOf = (all, wanted) => [...new Set(all.flatMap(data => data.properties.map(property => property[0]).filter(key => wanted(data, key))))].sort();
  const numeric = (data, key) => numberOf(data, key) !== undefined;
  const swatches = element('div', '');
  return [
    ...chooser('Colour', 'label', keysOf(nodes.map(node => node.data()), () => true), key => {
      nodes.forEach(node => node.data('colour', colourOfLabel(node.data('label'))));
      swatches.replaceChildren();
      if (key !== undefined) {
        colourBy(nodes, key, swatches);
      }
    }),
    swatches,
    ...chooser('Size', 'equal', keysOf(nodes.map(node => node.data()), numeric), key => {
      // The eye compares areas.
      shares(nodes.map(node => numberOf(node.data(), key)), true)
        .forEach((share, i) => nodes[i].data('scale', key === undefined ? 1 : Math.max(0.4, 2 * Math.sqrt(share ?? 0))));
      changed();
    }),
    ...chooser('Width', 'count', keysOf(edges.flatMap(edge => edge.data('members')), numeric), key => {
      const total = edge => edge.data('members').reduce((sum, member) => sum + (numberOf(member, key) ?? 0), 0);
      shares(edges.map(total), true)
        .forEach((share, i) => edges[i].data('weight', key === undefined ? usualWeight(edges[i].data('members')) : 0.6 + 6 * share));
      changed();
    }),
  ];
}
