import { words } from "./words.js"

// A reserved word may name a property.
export default {
  "any text": 0, 1: words,
  break: 0, case: 0, catch: 0, class: 0, const: 0, continue: 0, debugger: 0, default: 0, delete: 0,
  do: 0, else: 0, enum: 0, export: 0, extends: 0, false: 0, finally: 0, for: 0, function: 0, if: 0,
  import: 0, in: 0, instanceof: 0, new: 0, null: 0, return: 0, super: 0, switch: 0, this: 0, throw: 0,
  true: 0, try: 0, typeof: 0, var: 0, void: 0, while: 0, with: 0,
}
