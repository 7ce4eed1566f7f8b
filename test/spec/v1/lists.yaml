version: 1
routes:
  phones[0].value: home
  phones[0].kind: { value: home }
  phones[1].value: work
  codes.0: home
