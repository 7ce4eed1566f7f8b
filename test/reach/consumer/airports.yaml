version: 1
columns: { iata: text, name: text, latitude: number, longitude: number }
routes:
  code: { from: iata, via: tidy }
  name: name
  position.lat: latitude
  position.lon: longitude
