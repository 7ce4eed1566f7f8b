// Where each field of a mapping comes from.
export {}
