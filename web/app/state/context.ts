import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { App } from "./app";

export const AppContext = createContext<App | undefined>(undefined);

/** The state of the calculator that this component belongs to. Reading a signal's value subscribes to it. */
export function useApp(): App {
  const app = useContext(AppContext);
  if (!app) throw new Error("A view must be rendered inside <Root>.");
  return app;
}
