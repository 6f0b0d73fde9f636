import { useEffect, useState } from "preact/hooks";
import { onChange } from "../../vault/database.js";
import { describeFailure } from "../../wording/failure.js";

export interface Loaded<Value> {
  value?: Value;
  failure?: string;
}

/** The result of `load`, taken again whenever the vault changes. */
export function useVault<Value>(load: () => Promise<Value>, inputs: unknown[] = []): Loaded<Value> {
  const [state, setState] = useState<Loaded<Value>>({});
  useEffect(() => {
    let latest = 0;
    const reload = async (): Promise<void> => {
      const turn = ++latest;
      const next = await load().then(
        (value) => ({ value }),
        (error: unknown) => ({ failure: describeFailure(error) }),
      );
      if (turn === latest) setState(next);
    };
    void reload();
    const stop = onChange(reload);
    return () => {
      latest++;
      stop();
    };
  }, inputs);
  return state;
}

export interface Task {
  isBusy: boolean;
  failure?: string;
  /** What the work returned to tell the person. */
  report?: string;
  run(work: () => Promise<unknown>): Promise<void>;
}

/** Something that the person starts, one run at a time. */
export function useTask(): Task {
  const [state, setState] = useState<Omit<Task, "run">>({ isBusy: false });
  async function run(work: () => Promise<unknown>): Promise<void> {
    if (state.isBusy) return;
    setState({ isBusy: true });
    try {
      const report = await work();
      setState({ isBusy: false, report: typeof report === "string" ? report : undefined });
    } catch (error) {
      setState({ isBusy: false, failure: describeFailure(error) });
    }
  }
  return { ...state, run };
}
