import { isCustomElement } from "../elements/names.js"
import { typeOf, withNativeMembers } from "../elements/native-members.js"

const LARGEST_BATCH = 32

/**
 * Whether it does something as soon as it is cloned.
 * A custom element runs code when it is made, an image would load before it has listeners, and a
 * player looks for its sources only once.
 */
const actsWhenMade = (element: Element): boolean =>
  isCustomElement(element) ||
  withNativeMembers(element).matches("[src], [srcset], image, audio, video")

/** False if cloning this tree has a side effect, which must not happen before the clone is asked for. */
export function canCloneAhead(root: Node): boolean {
  if (typeOf(root) === 1 && actsWhenMade(root as Element)) return false
  return [...withNativeMembers(root).childNodes].every(canCloneAhead)
}

/**
 * Hands out what `make` returns one at a time, but makes several at once, which the browser does
 * faster. Batches grow with use, so that at most an eighth is made in vain.
 */
export function inBatches<T>(make: () => T): () => T {
  const stock: T[] = []
  let made = 0
  return () => {
    if (!stock.length) {
      const size = Math.min(made / 8, LARGEST_BATCH)
      do stock.push(make())
      while (stock.length < size)
      made += stock.length
      stock.reverse()
    }
    return stock.pop() as T
  }
}
