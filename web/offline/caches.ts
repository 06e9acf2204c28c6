// The names in Cache Storage. Several copies of the site may share an origin, so each name holds the site's address.

/** One for each build, whose id follows. */
export const buildCachePrefix = (home: string) => `tailgauge ${home} `;

/** Where the page leaves the engine that it has downloaded, so that the service worker need not download it too. */
export const handoverCache = (home: string) => `tailgauge-handover ${home}`;
