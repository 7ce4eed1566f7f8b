version: 1
columns:
  id: integer
  name: text
  nick: text?
  price: { type: number?, decimal: ',', grouping: '.' }
  paid: boolean?
  sent: date?
  due: { type: date?, pattern: dd.MM.yyyy, zone: Europe/Berlin }
routes: { id: id, name: name, nick: nick, price: price, paid: paid, sent: sent, due: due }
