version: 1
routes:
  initials: { expression: 'initials(source.first, source.last)' }
mappings:
  address:
    routes: { city: city, zip: { from: zip, via: { pad: { width: 5 } } } }
