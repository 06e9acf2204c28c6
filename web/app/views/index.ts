import type { FunctionComponent } from "preact";
import type { ViewName } from "../state/workspace";
import { BacktestView } from "./backtest";
import { CalculatorView } from "./calculator";
import { DataSourcesView } from "./data";
import { ModelView } from "./model";
import { OptionsView } from "./options";
import { PortfolioView } from "./portfolio";
import { RiskView } from "./risk";
import { StressView } from "./stress";

interface View {
  title: string;
  Body: FunctionComponent;
  /** True for a view that uses neither data nor the side panel. The others are shown only once there is a table. */
  standalone?: boolean;
}

export const views: Record<ViewName, View> = {
  risk: { title: "Risk", Body: RiskView },
  backtest: { title: "Backtest", Body: BacktestView },
  portfolio: { title: "Portfolio", Body: PortfolioView },
  options: { title: "Options", Body: OptionsView },
  stress: { title: "Stress", Body: StressView },
  model: { title: "Model", Body: ModelView },
  calculator: { title: "Calculator", Body: CalculatorView, standalone: true },
  data: { title: "Data", Body: DataSourcesView },
};
