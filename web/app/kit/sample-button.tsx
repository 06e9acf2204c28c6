import { openSample, type SampleName, samples } from "../samples";
import { useApp } from "../state/context";
import { Button } from "./button";

/** Opens a simulated sample in the present view. */
export function SampleButton({ name }: { name: SampleName }) {
  const app = useApp();
  return <Button onClick={() => openSample(app, name, app.view.value)}>Try a simulated {samples[name].noun}</Button>;
}
