// The rules for names that model/names.ts and plan/discover/conventions.ts apply at run time.

type Without<K, C extends string> = K extends `${infer A}${C}${infer B}` ? `${A}${Without<B, C>}` : K & string

/** user_id, userID, UserId and user-id all fold to userid. */
export type Fold<K> = Lowercase<Without<Without<Without<K, '_'>, '-'>, ' '>>

/** A way to spell names of several words. */
export type Convention = 'camel' | 'pascal' | 'snake' | 'kebab' | 'constant'

/** A convention; with `_` in front, one that keeps leading underscores. */
export type Spelling = Convention | `_${Convention}`

type Kind<C extends string> = C extends `${bigint}`
  ? 'lower'
  : C extends Lowercase<C>
    ? C extends Uppercase<C>
      ? 'other'
      : 'lower'
    : 'upper'

type StartsWith<Text> = Text extends `${infer C}${string}` ? (C extends `${bigint}` ? 'other' : Kind<C>) : 'other'

/** Whether a capital and an `s`, between an acronym and `After`, start a word and are not the acronym's plural. */
type IsOwnWord<Word, C, After> =
  StartsWith<After> extends 'lower'
    ? true
    : [C, StartsWith<After>] extends ['A' | 'I', 'upper']
      ? Word extends `${string}${'AP' | 'UR' | 'KP'}`
        ? false
        : true
      : false

type StartsWord<Word, Last, C extends string, Rest> = [Last, Kind<C>] extends ['lower', 'upper']
  ? true
  : [Last, Kind<C>] extends ['upper', 'upper']
    ? Rest extends `s${infer After}`
      ? IsOwnWord<Word, C, After>
      : Rest extends `${infer Next}${string}`
        ? Next extends Uppercase<Next>
          ? false
          : true
        : false
    : false

type Ended<Done extends Array<string>, Word extends string> = Word extends '' ? Done : [...Done, Lowercase<Word>]

type Words<
  K,
  Done extends Array<string> = [],
  Word extends string = '',
  Last = 'other',
> = K extends `${infer C}${infer Rest}`
  ? C extends '_' | '-' | ' '
    ? Words<Rest, Ended<Done, Word>>
    : StartsWord<Word, Last, C, Rest> extends true
      ? Words<Rest, Ended<Done, Word>, C, Kind<C>>
      : Words<Rest, Done, `${Word}${C}`, Kind<C>>
  : Ended<Done, Word>

type Joined<Parts, Joint extends string> = Parts extends [infer First extends string, ...infer Rest]
  ? Rest extends []
    ? First
    : `${First}${Joint}${Joint extends '' ? Capitalize<Joined<Rest, Joint>> : Joined<Rest, Joint>}`
  : ''

/** A name in a convention. */
export type Spell<K, Style> = Style extends `_${infer Plain}`
  ? `${Underscores<K>}${Spelled<K, Plain>}`
  : Spelled<K, Style>

type Underscores<K> = K extends `_${infer Rest}` ? `_${Underscores<Rest>}` : ''

type Spelled<K, Style> = Style extends 'camel'
  ? Joined<Words<K>, ''>
  : Style extends 'pascal'
    ? Capitalize<Joined<Words<K>, ''>>
    : Style extends 'kebab'
      ? Joined<Words<K>, '-'>
      : Style extends 'snake'
        ? Joined<Words<K>, '_'>
        : Uppercase<Joined<Words<K>, '_'>>
