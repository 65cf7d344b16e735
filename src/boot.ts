// Loads the pieces of the bundle: the command itself, and each library when it is first required.

export function load(piece: string): unknown {
  return require(`${__dirname}/${piece}.js`);
}
