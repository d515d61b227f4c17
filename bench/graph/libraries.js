// One small interface over each library. `settle` runs the effects of a write.
import * as core from "@preact/signals-core"
import * as vue from "@vue/reactivity"
import * as alien from "alien-signals"
import * as nyooom from "nyooom"

const byValue = {
  read: source => source.value,
  write(source, value) {
    source.value = value
  },
  settle() {},
}

const ours = {
  ...byValue,
  value: nyooom.observable,
  computed: nyooom.computed,
  effect: nyooom.effect,
  settle: nyooom.flush,
  deep: data => new nyooom.ObservableObject(data).values,
}

export const libraries = {
  nyooom: ours,
  // In this one's page, "nyooom" leads to the last release.
  release: ours,
  "plain array": { settle() {}, effect: run => run(), deep: data => data },
  "signals-core": { ...byValue, value: core.signal, computed: core.computed, effect: core.effect },
  "alien-signals": {
    read: source => source(),
    write: (source, value) => source(value),
    settle() {},
    value: alien.signal,
    computed: alien.computed,
    effect: alien.effect,
  },
  Vue: {
    ...byValue,
    value: vue.shallowRef,
    computed: vue.computed,
    effect(run) {
      const runner = vue.effect(run)
      return () => vue.stop(runner)
    },
    deep: vue.reactive,
  },
}
