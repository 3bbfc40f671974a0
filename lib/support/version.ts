/** As in package.json, which a bundle does not have beside it. A test keeps the two alike. */
export const VERSION = '0.2.0'
