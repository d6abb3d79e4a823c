// The book and the crosses in the slowest and most obvious way: one list of pieces, sorted when needed, and every
// tick tried. It shares no code with the engine. Prices are in $0.0001, and all are above $1.
const TICK = 100;
const sum = (pieces) => pieces.reduce((total, piece) => total + piece.shares, 0);
const reaches = (sign, limit, price) => (limit - price) * sign >= 0;

export class ReferenceBook {
  pieces = [];
  orders = new Map();
  trades = [];
  stamps = 0;
  lastSale = null;

  side(sign) {
    return this.pieces
      .filter((piece) => piece.order.sign === sign && piece.shares > 0)
      .sort((a, b) => (b.price - a.price) * sign || a.hidden - b.hidden || a.stamp - b.stamp);
  }

  of(order) {
    return this.pieces.filter((piece) => piece.order === order && piece.shares > 0);
  }

  enter({ clientOrderId: id, side, quantity, price, orderType, timeInForce, attributes }) {
    const sign = side === "buy" ? 1 : -1;
    const order = {
      id,
      sign,
      price,
      executed: 0,
      dark: orderType === "nonDisplayed",
      display: attributes?.displayQuantity,
    };
    this.orders.set(id, order);
    this.process(order, quantity, timeInForce === "SIOC");
  }

  process(order, shares, immediate) {
    const stamp = ++this.stamps;
    const hit = new Set();
    let left = shares;
    for (const piece of this.side(-order.sign)) {
      if (left === 0 || !reaches(order.sign, order.price, piece.price)) break;
      const quantity = Math.min(left, piece.shares);
      const [buy, sell] = order.sign === 1 ? [order, piece.order] : [piece.order, order];
      this.trades.push({ buy: buy.id, sell: sell.id, quantity, price: piece.price });
      this.lastSale = piece.price;
      piece.shares -= quantity;
      left -= quantity;
      buy.executed += quantity;
      sell.executed += quantity;
      hit.add(piece.order);
    }
    if (!immediate) {
      const shown = order.dark ? 0 : Math.min(left, order.display ?? left);
      this.pieces.push({ order, price: order.price, shares: shown, hidden: false, stamp });
      this.pieces.push({ order, price: order.price, shares: left - shown, hidden: true, stamp });
    }
    for (const resting of hit) this.replenish(resting);
  }

  replenish(order) {
    const reserve = this.of(order).find((piece) => piece.hidden);
    if (!order.display || !reserve || sum(this.of(order)) - reserve.shares >= 100) return;
    const shares = Math.min(order.display, reserve.shares);
    reserve.shares -= shares;
    this.pieces.push({ order, price: order.price, shares, hidden: false, stamp: ++this.stamps });
  }

  cancel({ clientOrderId, quantity = Number.POSITIVE_INFINITY }) {
    let left = quantity;
    for (const piece of this.of(this.orders.get(clientOrderId)).sort(
      (a, b) => b.hidden - a.hidden || b.stamp - a.stamp,
    )) {
      const taken = Math.min(left, piece.shares);
      piece.shares -= taken;
      left -= taken;
    }
  }

  replace({ clientOrderId, price, quantity }) {
    const order = this.orders.get(clientOrderId);
    const open = sum(this.of(order));
    if (open === 0) return;
    const wanted = quantity === undefined ? open : Math.max(0, quantity - order.executed);
    if (wanted === 0 || ((price ?? order.price) === order.price && wanted <= open)) {
      this.cancel({ clientOrderId, quantity: open - wanted });
      return;
    }
    this.cancel({ clientOrderId });
    order.price = price ?? order.price;
    this.process(order, wanted, false);
  }

  rows(sign) {
    return this.side(sign).map(({ order, shares, price, hidden }) => [order.id, shares, price, hidden ? null : price]);
  }
}

/** Pairs one kind of order with another. Imbalance-only orders meet on-cross orders alone. */
function maxPaired(buys, sells) {
  const kinds = ["onCross", "imbalanceOnly", "continuous"];
  const left = (pieces) => Object.fromEntries(kinds.map((kind) => [kind, sum(pieces.filter((p) => p.kind === kind))]));
  const [toBuy, toSell] = [left(buys), left(sells)];
  let paired = 0;
  // The choosiest go first, which is the best that can be done for these three kinds.
  for (const [b, s] of [
    ["imbalanceOnly", "onCross"],
    ["onCross", "imbalanceOnly"],
    ["continuous", "continuous"],
    ["continuous", "onCross"],
    ["onCross", "continuous"],
    ["onCross", "onCross"],
  ]) {
    const shares = Math.min(toBuy[b], toSell[s]);
    toBuy[b] -= shares;
    toSell[s] -= shares;
    paired += shares;
  }
  return paired;
}

function outcomeAt(pieces, price) {
  const [buys, sells] = [1, -1].map((sign) =>
    pieces
      .filter((piece) => piece.order.sign === sign && reaches(sign, piece.price, price))
      .sort(
        (a, b) =>
          (b.price - a.price) * sign ||
          (a.price === price && a.hidden - b.hidden) ||
          a.stamp - b.stamp ||
          a.hidden - b.hidden,
      ),
  );
  const quantity = maxPaired(buys, sells);
  const onCross = (side) => sum(side.filter((piece) => piece.kind === "onCross"));
  const imbalance = Math.max(0, onCross(buys) - sum(sells), onCross(sells) - sum(buys));
  const fills = {};
  let sharesLeftAtPrice = false;
  for (const side of [buys, sells]) {
    let left = quantity;
    for (const piece of side) {
      const filled = Math.min(left, piece.shares);
      left -= filled;
      if (filled > 0) fills[piece.order.id] = (fills[piece.order.id] ?? 0) + filled;
      if (filled < piece.shares && piece.price === price) sharesLeftAtPrice = true;
    }
  }
  return { price, quantity, imbalance, sharesLeftAtPrice, fills };
}

/** `waiting` are the orders for the cross, as `{ order, kind, limit, shares, stamp }`. Undefined if nothing trades. */
export function referenceCross(book, waiting, previousClose) {
  const [bid, ask] = [1, -1].map((sign) => book.side(sign).find((piece) => !piece.hidden)?.price);
  const pieces = [...book.side(1), ...book.side(-1)].map((piece) => ({ ...piece, kind: "continuous" }));
  for (const { order, kind, limit, shares, stamp } of waiting) {
    const own = kind === "imbalanceOnly" ? (order.sign === 1 ? bid : ask) : undefined;
    const price =
      limit === undefined ? order.sign * 1e12 : own !== undefined && reaches(order.sign, limit, own) ? own : limit;
    pieces.push({ order, kind, price, shares, stamp, hidden: false });
  }
  const target = bid && ask ? (bid + ask) / 2 : (book.lastSale ?? previousClose);
  const entered = pieces.map(({ price }) => price).filter((price) => Math.abs(price) < 1e12);
  const prices = [target];
  for (let price = Math.min(...entered); price <= Math.max(...entered); price += TICK) prices.push(price);
  const best = (candidates) =>
    candidates
      .map((price) => outcomeAt(pieces, price))
      .sort(
        (a, b) =>
          b.quantity - a.quantity ||
          a.imbalance - b.imbalance ||
          b.sharesLeftAtPrice - a.sharesLeftAtPrice ||
          Math.abs(a.price - target) - Math.abs(b.price - target) ||
          b.price - a.price,
      )[0];
  const room = Math.max(5000, target / 10);
  const allowed = (price) => !(bid && ask) || (price >= bid - room && price <= ask + room);
  const free = best(prices);
  const chosen = allowed(free.price) ? free : best(prices.filter(allowed));
  return chosen.quantity === 0 ? undefined : { ...chosen, twoSided: Boolean(bid && ask), held: chosen !== free };
}
