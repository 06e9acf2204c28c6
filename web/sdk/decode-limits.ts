export const maxFileBytes = 100 * 2 ** 20;
export const maxUnzippedBytes = 300 * 2 ** 20;
