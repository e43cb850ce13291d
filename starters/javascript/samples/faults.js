const sum = (first second) => first + second
const half = sum(1, 2) / 2

function check(text) {
  if (/^\d+$/.test(text) {
    return text.length + half
  }
  const message = `${text} is no number`
  throw
    new Error(message)
}
