/** The first item of least cost. There must be an item. */
export function least<Item>(items: Iterable<Item>, costOf: (item: Item) => number): Item {
  let best: { item: Item; cost: number } | undefined;
  for (const item of items) {
    const cost = costOf(item);
    if (!best || cost < best.cost) best = { item, cost };
  }
  if (!best) throw new RangeError("There is no least of no items.");
  return best.item;
}
