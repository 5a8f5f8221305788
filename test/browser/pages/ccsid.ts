import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../cli/greenbar.ts";

/** "Die Größe der Bücher", in CCSID 273. */
const GERMAN = Buffer.from("c4898540c7996aa1854084859940c2d083888599", "hex");

export default function (visit) {
  test("converts both ways, charts the differences, and finds a file's CCSID", async () => {
    const visitor = await visit("ccsid");
    const [text, bytes] = [visitor.labelled("Text"), visitor.labelled("Bytes")];
    await text.fill("A[");
    await visitor.until(() => bytes.inputValue()).toBe("C1 BA");
    await visitor.text(".differs[title^=\"X'4A'\"]").toBe("¢Ä");
    await text.fill("A日");
    await visitor.text(".notice.error").toContain("is not in CCSID 37");
    await visitor.labelled("CCSID").selectOption("930");
    await visitor.until(() => bytes.inputValue()).toBe("C1 0E 45 62 0F");
    await bytes.fill("f1f2");
    await visitor.until(() => text.inputValue()).toBe("12");

    await visitor.drop(join(scratchFolder({ "brief.ebc": GERMAN }), "brief.ebc"));
    expect(String((await visitor.download("Save from 273")).bytes)).toBe("Die Größe der Bücher");
  });
}
