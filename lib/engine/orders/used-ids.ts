function comesAfter(a: string, b: string): boolean {
  return a.length > b.length || (a.length === b.length && a > b);
}

function doubled<List extends Uint16Array | Uint32Array>(list: List, minLength: number): List {
  const larger: List = new (list.constructor as new (length: number) => List)(Math.max(2 * list.length, minLength));
  larger.set(list);
  return larger;
}

/** Texts packed end to end, out of the garbage collector's sight. */
class PackedTexts {
  length = 0;
  private units = new Uint16Array(32);
  private starts = new Uint32Array(8);

  push(text: string): void {
    const start = this.starts[this.length] as number;
    if (start + text.length > this.units.length) this.units = doubled(this.units, start + text.length);
    if (this.length + 2 > this.starts.length) this.starts = doubled(this.starts, 0);
    const { units } = this;
    for (let index = 0; index < text.length; index++) units[start + index] = text.charCodeAt(index);
    this.starts[++this.length] = start + text.length;
  }

  at(index: number): string {
    let text = "";
    for (let unit = this.starts[index] as number; unit < (this.starts[index + 1] as number); unit++) {
      text += String.fromCharCode(this.units[unit] as number);
    }
    return text;
  }

  /** Positive if `text` comes after the one at `index`, and zero if it is the same. */
  compare(text: string, index: number): number {
    const start = this.starts[index] as number;
    let difference = text.length - ((this.starts[index + 1] as number) - start);
    for (let unit = 0; difference === 0 && unit < text.length; unit++) {
      difference = text.charCodeAt(unit) - (this.units[start + unit] as number);
    }
    return difference;
  }
}

/**
 * The ids that a member has used today. Most members count upwards, and an id above all before it needs neither a
 * search nor a hash table that grows all day.
 */
export class UsedIds {
  private readonly rising = new PackedTexts();
  /** Each of the other ids, with its place in the order of use. */
  private readonly others = new Map<string, number>();
  private readonly latestOthers: string[] = [];
  private highest = "";

  get size(): number {
    return this.rising.length + this.others.size;
  }

  has(id: string): boolean {
    return !comesAfter(id, this.highest) && (this.others.has(id) || this.isAmongRising(id));
  }

  add(id: string): void {
    if (comesAfter(id, this.highest)) {
      this.highest = id;
      this.rising.push(id);
    } else {
      this.others.set(id, this.size);
      this.latestOthers.push(id);
    }
  }

  /** In the order of use, from the one at `start`. */
  from(start: number): string[] {
    const ids: string[] = [];
    let [rising, other] = [this.rising.length, this.latestOthers.length];
    for (let place = this.size - 1; place >= start; place--) {
      const isOther = other > 0 && this.others.get(this.latestOthers[other - 1] as string) === place;
      ids.push(isOther ? (this.latestOthers[--other] as string) : this.rising.at(--rising));
    }
    return ids.reverse();
  }

  private isAmongRising(id: string): boolean {
    let low = 0;
    let high = this.rising.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.rising.compare(id, middle) > 0) low = middle + 1;
      else high = middle;
    }
    return low < this.rising.length && this.rising.compare(id, low) === 0;
  }
}
