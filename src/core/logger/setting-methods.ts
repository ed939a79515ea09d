// The methods that get a setting or, with an argument, set it.
import { STATE } from '../base/shared.js'
import { loggerLevels, maskInForce, withContextLevels } from '../filter/filter.js'
import type { LevelSetting } from '../filter/level-setting.js'
import { highest } from '../filter/levels.js'
import type { Bits } from '../filter/mask.js'
import { type Display, type DisplaySetting, type Flag, TAGS } from '../format/display.js'
import { ofType, oneOf } from '../messages/set-up.js'
import { warnIfInvalid } from '../messages/warn.js'
import { pathOf } from './given.js'
import { nameOf } from './naming.js'
import type { FileOptions, FileSetting } from './option-types.js'
import { FILE_OPTIONS, readOptions } from './options.js'
import type { LoggerState } from './state.js'

/** @internal */
type Owner = { readonly [STATE]: LoggerState }

/**
 * In JavaScript each may also be assigned: `log.mask = 2` is `log.mask(2)`. The types allow that only for `level`, since
 * a member that can be assigned cannot be overridden as a method.
 */
export interface SettingMethods {
  /** `level(setting)` or `level = setting` sets it. `level()` gives the highest level let through, -1 for off. */
  get level(): (setting?: LevelSetting) => number
  set level(setting: LevelSetting)
  /** Gets or sets the mask. */
  mask(bits?: Bits): number
  /** Gets or sets the whole name. */
  name(name?: string): string | undefined
  /** Gets or sets whether the main output writes. */
  print(on?: Flag): boolean
  /** Gets or sets whether one tag is shown. */
  display(tag: keyof Display, on?: Flag): boolean
  /** Gets or sets the tags that are shown. Gives all five. */
  display(tags?: DisplaySetting): Display
  /** Gets or sets where the main output goes; `false` is stdout again. Gives the absolute path, if it is a file. */
  file(target?: FileSetting, how?: FileOptions['writeMode'] | FileOptions): string | undefined
}

/** @internal */
export const SETTING_METHODS = {
  level(this: Owner, level?: LevelSetting) {
    const state = this[STATE]
    if (level !== undefined) state.apply({ level })
    loggerLevels(state, state.settings())
    return highest(withContextLevels(state))
  },
  mask(this: Owner, mask?: Bits) {
    if (mask !== undefined) this[STATE].apply({ mask })
    const settings = this[STATE].settings()
    return maskInForce(settings, settings.idBits)
  },
  name(this: Owner, name?: string) {
    if (name !== undefined) this[STATE].rename(nameOf(ofType('name', name, 'string')))
    return this[STATE].name || undefined
  },
  print(this: Owner, print?: Flag) {
    if (print !== undefined) this[STATE].apply({ print })
    return this[STATE].settings().given.print
  },
  display(this: Owner, display?: DisplaySetting | keyof Display, on?: Flag) {
    const state = this[STATE]
    if (typeof display !== 'string') {
      if (display !== undefined) state.apply({ display })
      return { ...state.settings().given.display }
    }
    const tag = oneOf('display tag', display, TAGS)
    if (on !== undefined) warnIfInvalid(() => state.apply({ display: { [tag]: on } }))
    return state.settings().given.display[tag]
  },
  file(this: Owner, file?: FileSetting, how?: FileOptions['writeMode'] | FileOptions) {
    const options = typeof how === 'string' || how === undefined ? { writeMode: how } : how
    readOptions(options, FILE_OPTIONS)
    this[STATE].apply({ ...options, file })
    return pathOf(this[STATE].settings().given)
  },
}
