import { test } from "vitest";

/** The interest of ACCRUE, worked out in whole cents. */
function balance() {
  let cents = 100_000n;
  for (let day = 0; day < 3650; day++) cents += (cents + 5000n) / 10_000n;
  return cents;
}

export default function (visit) {
  test("runs a pipeline, and shows which job has failed", async () => {
    const visitor = await visit("pipes");
    await visitor.labelled("Loans").selectOption("20000");
    await visitor.labelled("ACCRUE jobs").selectOption("2");
    await visitor.press("Run");
    await visitor.text(".notice").toContain(`20000 loans come to ${balance() * 200n}.00`);
    await visitor.text(".job .state").toBe("ended|ended|ended|ended");
    await visitor.labelled("Fault").selectOption({ index: 1 });
    await visitor.press("Run");
    await visitor.text(".notice.error").toContain("the job LOANS failed");
    await visitor.text(".job .state").toBe("failed|cancelled|cancelled|cancelled");
  });
}
