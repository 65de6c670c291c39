interface Link<Item> {
  readonly item: Item;
  next: Link<Item> | undefined;
}

/** Oldest first. Unlike an array, it gives up an item near its head at a cost that does not grow with its length. */
export class Queue<Item> {
  private head: Link<Item> | undefined;
  private tail: Link<Item> | undefined;

  add(item: Item): void {
    const link = { item, next: undefined };
    if (this.tail) this.tail.next = link;
    else this.head = link;
    this.tail = link;
  }

  find(test: (item: Item) => boolean): Item | undefined {
    for (let link = this.head; link; link = link.next) if (test(link.item)) return link.item;
    return undefined;
  }

  take(test: (item: Item) => boolean): Item | undefined {
    let before: Link<Item> | undefined;
    for (let link = this.head; link; before = link, link = link.next) {
      if (!test(link.item)) continue;
      if (before) before.next = link.next;
      else this.head = link.next;
      if (link === this.tail) this.tail = before;
      return link.item;
    }
    return undefined;
  }
}
