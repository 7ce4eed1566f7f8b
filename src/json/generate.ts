// Readers as generated source. Each does what its twin in containers.ts or scalars.ts does, with the keys and lengths written in.
import { generated } from '../engine/compile/compile.js'
import { literalKey } from '../engine/compile/writer.js'
import { once } from '../model/memo.js'
import { readValue, objectOf, type Fields, type Reader } from './containers.js'
import {
  CLOSE_OBJECT,
  COMMA,
  MINUS,
  nextSpecial,
  passClose,
  passColon,
  passSpace,
  passValue,
  QUOTE,
  ZERO,
} from './grammar.js'
import { readKey, spellingOf } from './keys.js'
import { readNumber, readString } from './scalars.js'

/** Up to this length, a string is made by one call with an argument for each character. */
const SPELT_OUT = 40

const stringReader = /* @__PURE__ */ once(() => {
  const cases = Array.from({ length: SPELT_OUT + 1 }, (_, length) => {
    const codes = Array.from({ length }, (_, at) => `b[at+${at + 1}]`)
    return `case ${length}:return String.fromCharCode(${codes.join()});`
  })
  return generated(
    { nextSpecial, readString },
    `function(c,at){const b=c.bytes,end=nextSpecial(c.words,at+1);
      if(b[end]===${QUOTE}){c.at=end+1;if(c.sliceable!==undefined)return c.sliceable.slice(at+1,end);
        switch(end-at-1){${cases.join('')}}}
      return readString(c,at)}`,
  )
})

/** Whether a key and its colon stand at `at`, with no space between them. */
const matching = (name: string): { readonly test: string; readonly length: number } => {
  const { words, lastMask, length } = spellingOf(`${JSON.stringify(name)}:`)
  const tests = words.map(
    (word, index) => `(w.getInt32(at+${4 * index},true)&${index < words.length - 1 ? -1 : lastMask})===${word}`,
  )
  return { test: tests.join('&&'), length }
}

/** Past this many keys the function is too long for the JavaScript engine to optimise. */
const MOST_KEYS = 150

const SPACE = 'if(b[at]<=32)at=passSpace(b,at);'

/** Each case falls into the next for as long as the keys come in their declared order. Any other key is looked up. */
export const generatedReader = ({ names, keys, parts }: Fields): Reader | undefined => {
  if (names.length === 0 || names.length > MOST_KEYS) return undefined
  const values = names.map((_, place) => `v${place}`)
  const separator = `${SPACE}if(b[at]!==${COMMA})break members;at++;${SPACE}`
  const inOrder = names.map((name, place) => {
    const { test, length } = matching(name)
    return `case ${place}:if(!(${test}))break;at+=${length};${SPACE}x=b[at];
      v${place}=x===${QUOTE}?string(c,at):x===${MINUS}||(x-${ZERO})>>>0<10?readNumber(c,at):readValue(c,at,d-1,parts[${place}]);
      at=c.at;next=${place + 1};${separator}`
  })
  const source = `function(c,at,d){const b=c.bytes,w=c.words;let next=0,x,${values.join()};at++;${SPACE}
    if(b[at]!==${CLOSE_OBJECT})members:for(;;){
      switch(next){${inOrder.join('')}}
      const place=readKey(c,at,keys);at=passColon(c,c.at);
      if(place<0)at=passValue(c,at,d-1);
      else{const v=b[at]===${QUOTE}?string(c,at):readValue(c,at,d-1,parts[place]);at=c.at;next=place+1;
        switch(place){${values.map((value, place) => `case ${place}:${value}=v;break;`).join('')}}}
      ${separator}}
    c.at=passClose(c,at,${CLOSE_OBJECT});
    return ${values.map((value) => `${value}===undefined`).join('||')}?objectOf(names,[${values.join()}])
      :{${names.map((name, place) => `${literalKey(name)}:v${place}`).join()}}}`
  const helpers = { objectOf, passClose, passColon, passSpace, passValue, readKey, readNumber, readValue }
  return generated<Reader>({ ...helpers, string: stringReader(), names, keys, parts }, source)
}
