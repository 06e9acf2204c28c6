export const maxFileBytes = 100 * 2 ** 20;
export const maxUnzippedBytes = 300 * 2 ** 20;
/** With the engine's room for dates. */
export const maxCells = 20_200_000;
