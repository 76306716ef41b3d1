// DDL gives a spatial reference system by its number, the SRID. Spark's JSON and Parquet name it.
import { ANY_SRID } from "./special-structs.js";

const OWN_NAMES = new Map([
  [ANY_SRID, "SRID:ANY"],
  [0, "SRID:0"],
  [4267, "OGC:CRS27"],
  [4269, "OGC:CRS83"],
  [4326, "OGC:CRS84"],
]);

/** The numbers that Spark's registry has from ESRI. The rest are EPSG's. */
const ESRI_RANGES = [
  [2181, 2187],
  [4305, 4305],
  [20062, 20063],
  [24721, 24721],
  [26761, 26765],
  [26788, 26790],
  [30591, 30592],
  [31491, 31495],
  [31917, 31922],
  [32059, 32060],
  [37000, Infinity],
];

export function nameOfSrid(srid: number): string {
  const isEsris = ESRI_RANGES.some(([first, last]) => srid >= first && srid <= last);
  return OWN_NAMES.get(srid) ?? `${isEsris ? "ESRI" : "EPSG"}:${srid}`;
}

/** Undefined for a name that holds no number. */
export function sridOfName(name: string): number | undefined {
  const own = [...OWN_NAMES].find(([, ownName]) => ownName === name);
  const digits = /^(?:EPSG|ESRI|SRID):(\d+)$/i.exec(name)?.[1];
  return own?.[0] ?? (digits === undefined ? undefined : Number(digits));
}
