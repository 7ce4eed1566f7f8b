version: 1
routes:
  created: { from: created_at, via: timestamp }
  updated: { from: updated_at, via: { timestamp: { zone: Europe/Berlin } } }
