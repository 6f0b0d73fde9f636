import { useEffect, useState } from "preact/hooks";

const DELAY_MS = 700;

/**
 * True once the window has had focus, and shown the same `content`, for a moment. Without the wait a page
 * could open the window under a click or a key press that was meant for something else.
 */
export function useArmed(content: string): boolean {
  const [armedFor, setArmedFor] = useState<string>();
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const restart = (): void => {
      clearTimeout(timer);
      setArmedFor(undefined);
      if (document.hasFocus()) timer = setTimeout(setArmedFor, DELAY_MS, content);
    };
    const listening = new AbortController();
    for (const type of ["focus", "blur"]) addEventListener(type, restart, { signal: listening.signal });
    restart();
    return () => {
      clearTimeout(timer);
      listening.abort();
    };
  }, [content]);
  return armedFor === content;
}
