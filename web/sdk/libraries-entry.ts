// What web/sdk/libraries.ts gives. Import only its types: build/libraries.ts bundles it apart.
import { read, SSF } from "@e965/xlsx";

export { Parser as HtmlParser } from "htmlparser2";

export const readWorkbook = read;
export const isDateFormat: (format: string) => boolean = SSF.is_date;
