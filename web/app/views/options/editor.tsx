import { Button, Empty, FileButton, SampleButton, Segments, useApp } from "../../kit";
import type { Priced } from "../positions/columns";
import { PositionList } from "../positions/list";
import { DailyGreeksEditor, GreeksEditor } from "./greeks-editor";
import { useBook, useSeriesNames } from "./use-book";
import { forms, useForm } from "./use-form";

/** The book in whichever form it is given. */
export function BookEditor({ priced }: { priced: Priced }) {
  const app = useApp();
  const names = useSeriesNames();
  const [book] = useBook();
  const { form, turnTo } = useForm();
  if (!form) {
    return (
      <Empty
        title="Add a book"
        text="Open or paste a table of stocks and options with the columns underlying, type, quantity, strike, expiry, and vol or price. Each underlying needs its price history."
      >
        <FileButton kind="primary" onFiles={app.files.add}>
          Open positions
        </FileButton>
        {names.length > 0 && <Button onClick={() => turnTo("book")}>Type positions</Button>}
        {names.length > 0 && <Button onClick={() => turnTo("greeks")}>Enter Greeks</Button>}
        {names.length > 1 && <Button onClick={() => turnTo("dailyGreeks")}>Use daily Greeks</Button>}
        <SampleButton name="book" />
      </Empty>
    );
  }
  const actions = <Segments label="Form of the book" value={form} options={forms} onChange={turnTo} />;
  if (book.greeks) return <GreeksEditor greeks={book.greeks} actions={actions} />;
  if (book.dailyGreeks) return <DailyGreeksEditor daily={book.dailyGreeks} actions={actions} />;
  return <PositionList title="Book" actions={actions} priced={priced} forOptions />;
}
