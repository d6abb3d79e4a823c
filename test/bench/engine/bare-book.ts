/** The barest price-time book: no rules, no events, no checks. It is the limit that the engine is measured against. */
export class BareBook {
  orders = new Map();
  /** For each side: its levels by price, and in a list with the best last. */
  sides = [1, -1].map((sign) => ({ sign, byPrice: new Map(), ladder: [] }));

  constructor(onTrade) {
    this.onTrade = onTrade;
  }

  enter(id, isBuy, price, quantity, isImmediate) {
    const contra = this.sides[isBuy ? 1 : 0];
    let left = quantity;
    while (left > 0 && contra.ladder.length > 0) {
      const level = contra.ladder[contra.ladder.length - 1];
      if (isBuy ? level.price > price : level.price < price) break;
      const shares = Math.min(left, level.first.quantity);
      left -= shares;
      this.onTrade(level.first.id, level.price, shares);
      this.take(level.first, shares);
    }
    if (left === 0 || isImmediate) return;
    const level = this.levelAt(this.sides[isBuy ? 0 : 1], price);
    const order = { id, quantity: left, level, previous: level.last, next: null };
    if (level.last === null) level.first = order;
    else level.last.next = order;
    level.last = order;
    this.orders.set(id, order);
  }

  cancel(id, shares) {
    const order = this.orders.get(id);
    this.take(order, shares || order.quantity);
  }

  replace(id, price, quantity) {
    const order = this.orders.get(id);
    this.take(order, order.quantity);
    this.enter(id, order.level.side.sign > 0, price, quantity, false);
  }

  take(order, shares) {
    order.quantity -= shares;
    if (order.quantity > 0) return;
    const { level, previous, next } = order;
    if (previous === null) level.first = next;
    else previous.next = next;
    if (next === null) level.last = previous;
    else next.previous = previous;
    this.orders.delete(order.id);
    if (level.first !== null) return;
    level.side.byPrice.delete(level.price);
    level.side.ladder.splice(indexOfPrice(level.side, level.price), 1);
  }

  levelAt(side, price) {
    let level = side.byPrice.get(price);
    if (level === undefined) {
      level = { side, price, first: null, last: null };
      side.byPrice.set(price, level);
      side.ladder.splice(indexOfPrice(side, price), 0, level);
    }
    return level;
  }
}

function indexOfPrice({ sign, ladder }, price) {
  let [low, high] = [0, ladder.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((price - ladder[middle].price) * sign > 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
