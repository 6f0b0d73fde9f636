const worker = new Worker(new URL("./probe-worker.ts", import.meta.url), { type: "module" });

Object.assign(globalThis, {
  probed: new Promise((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => resolve({ error: message });
  }),
});
