// The formats of output.
import { extname } from 'node:path'
import * as E from '#fp-ts/Either'
import { pipe } from '#fp-ts/function'
import type { MappingErrors } from '../../MappingError.js'
import { Refusal } from '../../model/error.js'
import { FLAGS, type Flags } from '../flags.js'
import type { Loaded } from '../load.js'
import { sidesOf } from '../sides.js'
import { quoted, stop } from '../stop.js'
import { jsonBatches } from './json-bytes.js'
import { joining, type Writer } from './writer.js'

type Format = NonNullable<Flags['to']>

export const formatOf = ({ to, output = '' }: Flags): Format => {
  const extension = extname(output).slice(1).toLowerCase()
  if (!to && /^(?:xls[xm]?|ods)$/.test(extension))
    stop(`cannot write a workbook; name ${output} .csv, which spreadsheets open`)
  return to ?? FLAGS.to.choices.find((format) => format === extension) ?? 'jsonl'
}

const jsonLinesWriter = (): Writer => ({
  opening: '',
  batch: jsonBatches({ first: '', between: '\n', last: '\n' }),
  separator: '',
  closing: '',
})

const jsonArrayWriter = (): Writer => ({
  opening: '[',
  batch: jsonBatches({ first: '\n', between: ',\n', last: '' }),
  separator: ',',
  closing: '\n]\n',
})

const inResult = (errors: MappingErrors): Refusal =>
  new Refusal(...errors.map(({ message, source }) => ({ code: 'invalid_target', message, lands: source }) as const))

const xmlWriter = async ({ 'xml-root': root = 'rows', 'xml-row': row = 'row' }: Flags): Promise<Writer> => {
  const { write } = await import('../../Xml.js')
  const element = (name: string): ReturnType<typeof write> => write({ root: name, declaration: false })
  for (const name of [root, row]) if (E.isLeft(element(name)(null))) stop(`${quoted(name)} cannot name an XML element`)
  const writeRow = element(row)
  return {
    opening: `<?xml version="1.0" encoding="UTF-8"?>\n<${root}>\n`,
    batch: joining(
      (value) => pipe(writeRow(value), E.getOrElseW(inResult)),
      (rows) => `${rows.join('\n')}\n`,
    ),
    separator: '',
    closing: `</${root}>\n`,
  }
}

export const writerOf = async (loaded: Loaded, flags: Flags): Promise<Writer> => {
  const format = formatOf(flags)
  switch (format) {
    case 'jsonl':
      return jsonLinesWriter()
    case 'json':
      return jsonArrayWriter()
    case 'xml':
      return xmlWriter(flags)
    case 'csv':
    case 'tsv': {
      const { tableWriter } = await import('./csv.js')
      return tableWriter(sidesOf(loaded).target, format === 'csv' ? ',' : '\t', flags['keep-formulas'] === true)
    }
  }
}
