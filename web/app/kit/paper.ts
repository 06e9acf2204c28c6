import { createContext } from "preact";
import type { Cell } from "./export";

/** Present while views are drawn for a report. Tables are then long, and hand in their cells for its CSV. */
export const Paper = createContext<Map<object, { title: string; cells: () => Cell[][] }> | undefined>(undefined);

/** The most rows that a table shows in a report. */
export const paperRows = 150;
