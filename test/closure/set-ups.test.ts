// A file of its own, since a loaded module that can change a package affects every capture.
import { Decimal } from "decimal.js";
import t from "tap";
import { setPrecision } from "../fixtures/closures/set-precision.js";
import { refuses, travel } from "./support.js";

const third = () => new Decimal(1).div(3).toString();

t.test("a package that a helper has configured on the driver is refused", async (t) => {
  setPrecision(3);
  refuses(t, third, "f -> Decimal", /can change decimal\.js \(.*set-precision\.ts:4\).*lazy/);
});

t.test("a function that takes the helper along makes the change itself", async (t) => {
  t.equal(travel(() => (setPrecision(2), third()))(), "0.33");
});
