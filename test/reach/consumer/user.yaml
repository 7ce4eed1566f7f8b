version: 1
routes:
  name: { from: profile.name, via: [trim] }
  next: { expression: source.user_id + 1 }
