import { expect, it } from "vitest";
import { isSecureOrigin } from "./origin.js";

it("takes HTTPS and loopback origins, written as a browser writes them", () => {
  const secure = [
    "https://a.example",
    "https://a.example:8443",
    "http://localhost:3000",
    "http://127.0.0.2",
    "http://[::1]",
    "http://shop.localhost",
  ];
  expect(secure.filter(isSecureOrigin)).toEqual(secure);
  const other = [
    "http://a.example",
    "https://a.example/",
    "https://A.example",
    "https://u@a.example",
    "http://localhost.a.example",
    "http://127.0.0.1.a.example",
    "file://",
    "null",
    "",
  ];
  expect(other.filter(isSecureOrigin)).toEqual([]);
});
