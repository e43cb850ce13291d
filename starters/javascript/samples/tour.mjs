// Most lines here have no semicolon.
import store, { get as fetch, "a-b" as ab } from "./store.js"
import * as tools from "./tools.js"
export * from "./more.js"
export { fetch as default2 }
export const limit = 2 ** 8, pattern = /[/]\d+/g

export default class extends tools.Base {
  static #count = 0;;
  static { this.ready = typeof window }
  constructor({ name, size: [width = 1, , ...rest], ...others }) {
    super(new.target, ...rest)
    super.name = `${name}: ${{ a: width }.a / 2 / limit}`
  }
  get size() { return #count in this ? 1 : null }
  set size(value) { [this.width, [this[0]], { height: store().height }] = [value, super.size] }
  async *[Symbol.iterator]() { yield* await import("./items.js") }
}

class Empty {}
let kinds = [class {}, () => function () {}, () => class {}]

function visit(items) {
  var total, last
  outer: for (let i = 0; i < limit; ++i) {
    for (const key in items) if (!key) continue outer; else total++
    for (last of items?.[i].list() ?? []) (total) += 1, last = new Empty
  }
  while (total) do total--; while (false)
  switch (total) {
    case 1: debugger
    default: ;
  }
  try {
    with (items) throw new Error(tools.tag`a`, store()`b`, store().name)
  } catch { return }
  return items.map(async (item) => ({ item, run() {}, ...item }), x => { x }, function () {})
}
