version: 1
routes:
  text.trimmed: { from: text, via: &tidy [trim, nonEmpty] }
  text.upper: { from: text, via: [{ chain: *tidy }, upper, shout] }
  text.lower: { from: text, via: [trim, lower, capitalize] }
  text.title: { from: text, via: [trim, titleCase, escapeHtml] }
  absence.blank: { from: blank, via: [blankToAbsent, { orElse: { none: [] } }] }
  absence.option: { from: count, via: [required, toOption] }
  absence.kept: { from: count, via: { keepIf: value == source.count } }
  absence.dropped: { from: count, via: { keepIf: value == 'other' } }
  numbers.plain: { from: count, via: [toNumber, { min: 1 }, { max: 50 }, { annotate: { unit: pieces } }] }
  numbers.german: { from: price, via: { toNumber: { decimal: ',', grouping: . } } }
  numbers.big: { from: count, via: toBigInt }
  numbers.text: { from: count, via: [toInt, { expression: value / 8 }, toText] }
  numbers.flag: { value: 'off', via: toBoolean }
  numbers.euros:
    { from: cents, via: { twoWay: { forth: { expression: value / 100 }, back: { expression: value * 100 } } } }
  tables.state: { from: state, via: [{ oneOf: [o, c, 0, true, null] }, { lookup: { table: { o: open, c: closed } } }] }
  tables.other: { from: count, via: { lookup: { table: { 007: agent }, fallback: null } } }
  tables.band:
    from: cents
    via:
      ranges:
        bands: [{ max: 99, value: low }, { min: 100, max: 999, value: middle }]
        fallback: high
  dates.iso: { from: day, via: [isoDate, { min: 2020-01-01 }, { max: '2030-01-01T00:00:00Z' }] }
  dates.decoded: { from: day, via: { decode: Moment } }
  dates.epoch: { from: cents, via: [{ fromEpoch: seconds }, { formatDate: 'yyyy-MM-dd HH:mm:ss' }] }
  dates.local:
    from: local
    via:
      - parseDate: { pattern: 'dd.MM.yyyy HH:mm', zone: Europe/Berlin, ambiguous: later, nonexistent: later }
      - formatDate: { pattern: 'd MMMM yyyy, HH:mm', locale: de }
  lists.last: { from: csv, via: [{ split: ; }, { minLength: 2 }, { maxLength: 3 }, { at: -1 }] }
  lists.joined: { from: grid, via: [flatten, { each: toText }, { join: + }] }
  lists.both: { from: grid, via: { concat: [{ at: 1 }, [{ at: 0 }, { filter: value > 1 }]] } }
  lists.colour: { from: rows, via: [{ filter: value.name == 'colour' }, { at: 0 }, { expression: value.value }] }
  lists.settings: { from: settings, via: [json, { values: toInt }] }
  nested.inline: { from: rows.0, via: { nested: { routes: { key: name } } } }
  nested.decoded: { from: ., via: { decode: stamps } }
  valid.email: { from: email, via: [email, { matches: '@example\.' }] }
  valid.url: { from: url, via: [url, { matches: { pattern: ^HTTPS, flags: i, message: must be secure } }] }
  valid.uuid: { from: uuid, via: uuid }
