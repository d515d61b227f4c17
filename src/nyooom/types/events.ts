import type { Live } from "./children.js"

// Written as a method, so that a listener may ask for a narrower event than the declared one.
export type Listener<E, Target> = {
  listener(this: Target, event: E & { readonly currentTarget: Target }): unknown
}["listener"]

type Phase = "Start" | "End" | "Cancel"

/** Event names of several words, for `onKeyDown` and its kind. `Keyed` drops the pairs that are no event. */
type CamelName =
  | `${"Key" | "Mouse" | "Pointer" | "Drag" | "Focus"}${"Down" | "Up" | "Press" | "Move" | "Over" | "Out" | "In" | "Enter" | "Leave"}`
  | `${"Animation" | "Transition" | "Composition" | "Touch" | "Drag" | "Pointer" | "Load" | "Scroll" | "Select"}${Phase}`
  | `${"Cue" | "Duration" | "Fullscreen" | "Rate" | "Selection" | "Slot" | "Volume"}Change`
  | `${"Composition" | "PointerRaw" | "Time"}Update`
  | `Before${"Input" | "Match" | "Toggle"}`
  | `Context${"Lost" | "Menu" | "Restored"}`
  | `Loaded${"Data" | "Metadata" | "MetaData"}`
  | `${"Aux" | "Dbl"}Click`
  | `${"Got" | "Lost"}PointerCapture`
  | `${"Enter" | "Leave"}PictureInPicture`
  | `CanPlay${"" | "Through"}`
  | "AnimationIteration"
  | "FormData"
  | "FullscreenError"
  | "SecurityPolicyViolation"
  | "TouchMove"
  | "TransitionRun"
  | "WaitingForKey"

/** Each key that names an event, with its type. It is worked out once for all elements. */
type Keyed<Events> = {
  [Name in keyof Events & string as
    | Exclude<Name, "focus">
    | `on${Name | Capitalize<Name>}`]: Events[Name]
} & {
  [Name in CamelName as Lowercase<Name> extends keyof Events
    ? `on${Name}`
    : never]: Events[Lowercase<Name> & keyof Events]
}

type ListenersFor<Events, E> = {
  readonly [Key in keyof Events]?: Live<Listener<Events[Key], E> | false | null | undefined>
}

type Beyond<Events, Known> = Keyed<Omit<Events, keyof Known>>

/** The listeners of an element with the properties `Keys`. A player has more events than others. */
export type Listeners<E, Keys> = ListenersFor<Keyed<HTMLElementEventMap>, E> &
  ("playbackRate" extends Keys
    ? ListenersFor<Beyond<HTMLVideoElementEventMap, HTMLElementEventMap>, E>
    : unknown)
