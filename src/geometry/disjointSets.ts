/** Union–find. Each item is a set of its own until it is joined. */
export class DisjointSets<Item> {
  private readonly parents = new Map<Item, Item>();

  /** How many joins have merged two sets. */
  get merges(): number {
    return this.parents.size;
  }

  /** The one item that stands for this item's set. */
  rootOf(item: Item): Item {
    let root = item;
    for (let parent = this.parents.get(root); parent !== undefined; parent = this.parents.get(root)) {
      const above = this.parents.get(parent) ?? parent;
      this.parents.set(root, above);
      root = above;
    }
    return root;
  }

  /** Returns whether the two were in different sets. */
  join(first: Item, second: Item): boolean {
    const [from, to] = [this.rootOf(first), this.rootOf(second)];
    if (from !== to) this.parents.set(from, to);
    return from !== to;
  }
}
