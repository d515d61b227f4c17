// Each job builds its graph and returns the part to time, which returns a checksum.
const range = length => Array.from({ length }, (_, index) => index)
const createTodos = count => range(count).map(id => ({ id, title: `Todo ${id}`, done: false }))

/** Adds up what `readers` give at each run of their effects, while `change` is called `count` times. */
function drive({ effect, settle }, readers, count, change) {
  let total = 0
  for (const read of readers) {
    effect(() => {
      total += read()
    })
  }
  return () => {
    for (let step = 1; step <= count; step++) {
      change(step)
      settle()
    }
    return total
  }
}

/** The same for one value that counts up, and the sources that `build` derives from it. */
function count(library, writes, build) {
  const source = library.value(0)
  const readers = build(source).map(each => () => library.read(each))
  return drive(library, readers, writes, step => library.write(source, step))
}

export const graphJobs = {
  "A chain of 60 computeds, 1,500 writes": library =>
    count(library, 1500, source => [
      range(60).reduce(before => library.computed(() => library.read(before) + 1), source),
    ]),
  "One source, 200 computeds with an effect each, 250 writes": library =>
    count(library, 250, source =>
      range(200).map(offset => library.computed(() => library.read(source) + offset)),
    ),
  "A sheet of 20 × 10 computeds, 800 writes"(library) {
    const { value, computed, read, write } = library
    const inputs = range(20).map(index => value(index))
    const last = range(10).reduce(
      row => row.map((cell, index) => computed(() => read(cell) + read(row[(index + 1) % 20]))),
      inputs,
    )
    const readers = last.map(cell => () => read(cell))
    return drive(library, readers, 800, step => write(inputs[step % 20], step + 20))
  },
  "50 computeds that switch their source, 800 writes"(library) {
    const { value, computed, read } = library
    const sides = range(2).map(side => range(50).map(index => value(index + side * 100)))
    return count(library, 800, source =>
      range(50).map(index => computed(() => read(sides[read(source) % 2][index]))),
    )
  },
  "A computed that rarely changes, under 20 effects, 12,800 writes": library =>
    count(library, 12_800, source =>
      Array(20).fill(library.computed(() => library.read(source) >> 7)),
    ),
  "One value, one effect, 50,000 writes": library => count(library, 50_000, source => [source]),
  "Make and stop 10,000 values, computeds and effects":
    ({ value, computed, effect, read }) =>
    () => {
      let total = 0
      const stops = range(10_000).map(index => {
        const source = value(index)
        const doubled = computed(() => read(source) * 2)
        return effect(() => {
          total += read(doubled)
        })
      })
      for (const stop of stops) stop()
      return total
    },
}

export const deepJobs = {
  "Deep: wrap 10,000 todos and read each in an effect"(library) {
    const data = { todos: createTodos(10_000) }
    return () => {
      let total = 0
      for (const todo of library.deep(data).todos) {
        library.effect(() => {
          total += todo.title.length + todo.done
        })
      }
      return total
    }
  },
  "Deep: a computed filter over 2,000, 20 toggles"(library) {
    const { todos } = library.deep({ todos: createTodos(2000) })
    const open = library.computed(() => todos.filter(todo => !todo.done))
    return drive(library, [() => library.read(open).length], 20, step => (todos[step].done = true))
  },
  "Deep: 10,000 writes to watched fields"(library) {
    const { todos } = library.deep({ todos: createTodos(1000) })
    const readers = todos.map(todo => () => todo.id)
    return drive(library, readers, 10_000, step => (todos[step % 1000].id = -step))
  },
  "Deep: 20 × push(shift()) on 2,000"(library) {
    const { todos } = library.deep({ todos: createTodos(2000) })
    return drive(library, [() => todos[0].id], 20, () => todos.push(todos.shift()))
  },
  "Deep: 10,000 writes to watched Map entries"(library) {
    const { map } = library.deep({ map: new Map(range(1000).map(key => [key, key])) })
    const readers = range(1000).map(key => () => map.get(key))
    return drive(library, readers, 10_000, step => map.set(step % 1000, -step))
  },
}

const LARGE = 100_000

/** Edits a large array 1,000 times, with a flush after each. Its length and first item have a reader. */
const onLargeArray = edit => library => {
  const { todos } = library.deep({ todos: createTodos(LARGE) })
  library.effect(() => void (todos.length + todos[0].id))
  // V8 moves the items of a newly made array faster. Two collections make it old, as an app's would be.
  gc()
  gc()
  return () => {
    for (let step = 0; step < 1000; step++) {
      edit(todos, step)
      library.settle()
    }
    return `${todos.length} ${todos[0].id} ${todos[LARGE / 2].id}`
  }
}

const move = (todos, from, to) => todos.splice(to, 0, ...todos.splice(from, 1))

export const largeArrayJobs = {
  "1,000 × shift()": onLargeArray(todos => todos.shift()),
  "1,000 × push(shift())": onLargeArray(todos => todos.push(todos.shift())),
  "1,000 moves from the end to the start": onLargeArray(todos => move(todos, LARGE - 1, 0)),
  "1,000 moves between scattered places": onLargeArray((todos, step) =>
    move(todos, (step * 7919) % LARGE, (step * 104_729) % LARGE),
  ),
}
